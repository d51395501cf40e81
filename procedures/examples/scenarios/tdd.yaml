# A station that sends for 3 ms of every 5, behind a sharp channel filter.
seed: 1
transmitter:
  power: 43 dBm
  carriers: [{centre: 2595 MHz, bandwidth: 18 MHz}]
  regrowth: {aclr: 50 dB}
  noise: -92 dBm/Hz
  duplex_filter: {passband: [2585 MHz, 2605 MHz], rejection: 65 dB, transition: 5 MHz}
  burst: {period: 5 ms, duty: 60 %, delay: 0.2 ms}
  control: {port: 5028}
paths:
  direct: {elements: [{loss: 40 dB}]}
  below: &notch
    elements: [{loss: 6 dB}, {loss: 1.5 dB, notch: [2585 MHz, 2605 MHz], rejection: 55 dB, transition: 4 MHz}]
  above: *notch
  coupled: {elements: [{loss: 40 dB}]}
analyser: {model: N9020B, port: 5025, left_on: true}   # left_on: with a former user's settings
power_meter: {model: N1913A, port: 5026, path: coupled}
switch: {port: 5027}
