# The result is given with and without the relaxation.
equipment: {manufacturer: Example Radio, model: RRU-26, serial: "0042", vswr: 1.3}
regulation: 2008/477/EC
station: base
duplex: fdd
block: [2640 MHz, 2660 MHz]
mask: unrestricted
antenna: {gain: 17 dBi, feeder_loss: 0.5 dB, uncertainty: 0.5 dB}
rated_power: 46 dBm
relaxations:
  - range: [2530 MHz, 2540 MHz]
    limit: -30 dBm/MHz
    basis: agreement             # or mitigation
    reference: Example agreement 7, clause 3
lab: {name: Example Labs, address: "1 Example Street, Exampleton"}
customer: {name: Example Radio, address: "2 Sample Road, Exampleton"}
report: {signatory: {name: Head of laboratory}}
