# The second port is a little stronger, and the amplifier is less linear when it is hot.
seed: 1
transmitter:
  power: 43 dBm
  carriers: [{centre: 2645 MHz, bandwidth: 9 MHz}, {centre: 2655 MHz, bandwidth: 9 MHz}]
  regrowth: {aclr: 58 dB, alternate: 76 dB}
  noise: -92 dBm/Hz
  duplex_filter: {passband: [2620 MHz, 2690 MHz], rejection: 60 dB, transition: 5 MHz}
  ports: {2: {offset: 0.3 dB}}
  conditions:
    bottom: {carriers: [{centre: 2645 MHz, bandwidth: 9 MHz}]}
    top: {carriers: [{centre: 2655 MHz, bandwidth: 9 MHz}], regrowth: {aclr: 56 dB, alternate: 74 dB}}
  control: {port: 5028}
paths:
  direct: {elements: [{loss: 40 dB}, {loss: 1.2 dB}]}
  filtered:
    elements: [{loss: 6 dB}, {loss: 1 dB, notch: [2620 MHz, 2690 MHz], rejection: 60 dB}, {loss: 1.2 dB}]
  coupled: {elements: [{loss: 40 dB}]}
analyser: {model: N9020B, port: 5025, left_on: true}   # left_on: with a former user's settings
power_meter: {model: N1913A, port: 5026, path: coupled}
switch: {port: 5027}
