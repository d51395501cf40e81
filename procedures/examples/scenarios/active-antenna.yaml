# Eight transceivers, each with its own connector.
seed: 1
transmitter:
  power: 40 dBm
  carriers: [{centre: 2650 MHz, bandwidth: 18 MHz}]
  regrowth: {aclr: 47 dB, alternate: 63 dB}
  noise: -92 dBm/Hz
  duplex_filter: {passband: [2620 MHz, 2690 MHz], rejection: 60 dB, transition: 5 MHz}
  ports: {3: {offset: 0.4 dB}, 6: {spurs: [{frequency: 2548 MHz, level: -60 dBm}]}}
  control: {port: 5028}
paths:
  direct: {elements: [{loss: 40 dB}, {loss: 1.2 dB}]}
  filtered:
    elements: [{loss: 6 dB}, {loss: 1 dB, notch: [2620 MHz, 2690 MHz], rejection: 60 dB}, {loss: 1.2 dB}]
  coupled: {elements: [{loss: 40 dB}]}
analyser: {model: FSVA3007, port: 5025, left_on: true}   # left_on: with a former user's settings
power_meter: {model: NRP18S, port: 5026, path: coupled}
switch: {port: 5027}
