# A panel whose beam lies between the points of the grid.
seed: 1
transmitter:
  power: 23 dBm
  carriers: [{centre: 2530 MHz, bandwidth: 9 MHz}]
  regrowth: {aclr: 35 dB}
  antenna: {pattern: panel, gain: 12 dBi, tilt: 7 deg, azimuth: 52 deg, polarisation: slant}
  control: {port: 5028}
paths:
  chamber: {radiated: {distance: 3 m, gain: 10 dBi}, elements: [{loss: 3 dB}]}
analyser: {model: FSVA3007, port: 5025}
switch: {port: 5027}
positioner: {controller: ets-2090, theta: {port: 5029}, phi: {port: 5030}}
