# Period and duty are measured in zero span, and compared with those given here.
equipment: {manufacturer: Example Radio, model: RRU-38, serial: "0107", vswr: 1.3}
regulation: 2008/477/EC
station: base
duplex: tdd
block: [2585 MHz, 2605 MHz]
mask: unrestricted
antenna: {gain: 15 dBi, feeder_loss: 0.5 dB, uncertainty: 0.5 dB}
rated_power: 43 dBm              # while it transmits
duty_cycle: 60 %
frame_period: 5 ms
decision_rule: non-binary
lab: {name: Example Labs, address: "1 Example Street, Exampleton"}
customer: {name: Example Radio, address: "2 Sample Road, Exampleton"}
report:
  test_signal: LTE TDD 20 MHz, E-TM1.1, full power
  tester: Test engineer
  signatory: {name: Head of laboratory}
