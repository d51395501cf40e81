# Total radiated power per cell, as the sum over the conducted ports.
equipment: {manufacturer: Example Radio, model: AAU-8, serial: "0808", vswr: 1.3}
regulation: 2020/636
station: base
duplex: fdd
block: [2640 MHz, 2660 MHz]
mask: unrestricted
antenna_system: aas
ports: {count: 8}
rated_power: 40 dBm              # at each port
in_block_limit: 56 dBm           # national; without it, the block is reported and not judged
decision_rule: guarded
lab: {name: Example Labs, address: "1 Example Street, Exampleton"}
customer: {name: Example Radio, address: "2 Sample Road, Exampleton"}
report: {signatory: {name: Head of laboratory}}
