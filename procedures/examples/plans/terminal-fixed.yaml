# The sphere is scanned, and then the peak is sought between its points.
equipment: {manufacturer: Example Radio, model: CPE-7, serial: "2201", vswr: 1.3}
regulation: 2008/477/EC
station: terminal-fixed
duplex: fdd
block: [2520 MHz, 2540 MHz]
antenna: {gain: 12 dBi, size: 25 cm}
rated_power: 23 dBm
decision_rule: guarded
lab: {name: Example Labs, address: "1 Example Street, Exampleton"}
customer: {name: Example Radio, address: "2 Sample Road, Exampleton"}
report: {signatory: {name: Head of laboratory}}
