# A plan may name a file of limits in place of a built-in edition.
equipment: {manufacturer: Example Radio, model: RRU-36, serial: "0361", vswr: 1.3}
regulation: licence-3600.yaml
station: base
duplex: downlink-only
block: [3600 MHz, 3640 MHz]
antenna: {gain: 10 dBi, uncertainty: 0.5 dB}
rated_power: 37 dBm
lab: {name: Example Labs, address: "1 Example Street, Exampleton"}
customer: {name: Example Radio, address: "2 Sample Road, Exampleton"}
report: {signatory: {name: Head of laboratory}}
