# A small station in the 3.6 GHz band.
seed: 1
transmitter:
  power: 37 dBm
  carriers: [{centre: 3620 MHz, bandwidth: 38 MHz}]
  regrowth: {aclr: 45 dB}
  duplex_filter: {passband: [3580 MHz, 3660 MHz], rejection: 40 dB, transition: 20 MHz}
  control: {port: 5028}
paths:
  direct: {elements: [{loss: 40 dB}, {loss: 1.2 dB}]}
analyser: {model: N9020B, port: 5025}
