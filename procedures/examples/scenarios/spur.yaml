# A spur in the uplink band, 6.5 dB over the limit once the antenna has added its gain.
seed: 1
transmitter:
  power: 46 dBm
  carriers: [{centre: 2650 MHz, bandwidth: 18 MHz}]
  regrowth: {aclr: 56 dB, alternate: 72 dB, shoulder: {depth: 35 dB, width: 0.5 MHz}}
  noise: -92 dBm/Hz
  duplex_filter: {passband: [2620 MHz, 2690 MHz], rejection: 60 dB, transition: 5 MHz}
  spurs: [{frequency: 2535 MHz, level: -55 dBm}]
  control: {port: 5028}
paths:
  direct: {elements: [{loss: 40 dB}, {loss: 1.2 dB}]}
  filtered:
    elements: [{loss: 6 dB}, {loss: 1 dB, notch: [2620 MHz, 2690 MHz], rejection: 60 dB}, {loss: 1.2 dB}]
  coupled: {elements: [{loss: 40 dB}]}
analyser: {model: FSVA3007, port: 5025, left_on: true}   # left_on: with a former user's settings
power_meter: {model: NRP18S, port: 5026, path: coupled}
switch: {port: 5027}
