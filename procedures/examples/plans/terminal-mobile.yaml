# Total radiated power, over a whole sphere in two polarisations.
equipment: {manufacturer: Example Radio, model: UE-3, serial: "3310", vswr: 1.3}
regulation: 2008/477/EC
station: terminal-mobile
duplex: fdd
block: [2520 MHz, 2540 MHz]
antenna: {gain: 1 dBi, efficiency: 70 %, size: 15 cm}   # the size sets how many directions are measured
rated_power: 24 dBm
decision_rule: guarded
lab: {name: Example Labs, address: "1 Example Street, Exampleton"}
customer: {name: Example Radio, address: "2 Sample Road, Exampleton"}
report: {signatory: {name: Head of laboratory}}
