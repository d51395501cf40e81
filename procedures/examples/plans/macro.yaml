# The plan: what is tested. A quantity always carries its unit.
equipment:
  manufacturer: Example Radio
  model: RRU-26
  serial: "0042"
  vswr: 1.3                      # of its antenna port, for the mismatch uncertainty

regulation: 2008/477/EC          # or 2020/636, or a .yaml file of your own limits
station: base                    # or terminal-fixed, terminal-mobile
duplex: fdd                      # or tdd, downlink-only
block: [2640 MHz, 2660 MHz]      # the licensed block, not the carrier
mask: unrestricted               # or restricted, restricted-placement

antenna:
  gain: 17 dBi                   # or a gain table or MSI pattern file
  feeder_loss: 0.5 dB
  uncertainty: 0.5 dB            # of gain and feeder together; expanded, k = 2

rated_power: 46 dBm              # at the connector: protects the instruments, and checks the path
decision_rule: guarded           # or simple, non-binary

# Without these three, the result is titled a pre-compliance report.
lab: {name: Example Labs, address: "1 Example Street, Exampleton"}
customer: {name: Example Radio, address: "2 Sample Road, Exampleton"}
report:
  language: en                   # or pl
  test_signal: LTE 20 MHz, E-TM1.1, full power
  tester: Test engineer
  signatory: {name: Head of laboratory}
