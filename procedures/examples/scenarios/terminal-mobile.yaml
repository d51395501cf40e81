# A handset, as a tilted dipole.
seed: 1
transmitter:
  power: 24 dBm
  carriers: [{centre: 2530 MHz, bandwidth: 9 MHz}]
  regrowth: {aclr: 35 dB}
  antenna: {pattern: dipole, efficiency: 70 %, tilt: 20 deg}
  control: {port: 5028}
paths:
  chamber: {radiated: {distance: 3 m, gain: 10 dBi}, elements: [{loss: 3 dB}]}
analyser: {model: FSVA3007, port: 5025}
switch: {port: 5027}
positioner: {controller: ets-2090, theta: {port: 5029}, phi: {port: 5030}}
