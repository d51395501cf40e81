# An amplifier that is driven too hard.
seed: 1
transmitter:
  power: 46 dBm
  carriers: [{centre: 2650 MHz, bandwidth: 18 MHz}]
  regrowth: {aclr: 47 dB, alternate: 72 dB}
  noise: -92 dBm/Hz
  duplex_filter: {passband: [2620 MHz, 2690 MHz], rejection: 60 dB, transition: 5 MHz}
  control: {port: 5028}
paths:
  direct: {elements: [{loss: 40 dB}, {loss: 1.2 dB}]}
  filtered:
    elements: [{loss: 6 dB}, {loss: 1 dB, notch: [2620 MHz, 2690 MHz], rejection: 60 dB}, {loss: 1.2 dB}]
  coupled: {elements: [{loss: 40 dB}]}
analyser: {model: N9020B, port: 5025, left_on: true}   # left_on: with a former user's settings
power_meter: {model: N1913A, port: 5026, path: coupled}
switch: {port: 5027}
