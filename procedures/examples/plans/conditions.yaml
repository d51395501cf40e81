# One certificate, with the worst case of each segment.
equipment: {manufacturer: Example Radio, model: RRU-26 2T, serial: "0043", vswr: 1.3}
regulation: 2008/477/EC
station: base
duplex: fdd
block: [2640 MHz, 2660 MHz]
mask: unrestricted
antenna: {gain: 17 dBi, feeder_loss: 0.5 dB, uncertainty: 0.5 dB}
rated_power: 43 dBm              # at each port
ports: {count: 2, combine: sum}  # or add-10logn, per-antenna
decision_rule: guarded
conditions:
  - {name: bottom, temperature: -33 °C, supply: 40.5 V, carriers: [{centre: 2645 MHz, bandwidth: 9 MHz}]}
  - name: middle
    temperature: 23 °C
    supply: 48 V
    carriers: [{centre: 2645 MHz, bandwidth: 9 MHz}, {centre: 2655 MHz, bandwidth: 9 MHz}]
  - {name: top, temperature: 55 °C, supply: 57 V, carriers: [{centre: 2655 MHz, bandwidth: 9 MHz}]}
lab: {name: Example Labs, address: "1 Example Street, Exampleton"}
customer: {name: Example Radio, address: "2 Sample Road, Exampleton"}
report: {signatory: {name: Head of laboratory}}
