# An invented licence, to show the schema. These are nobody's real limits.
name: Example licence 12
title: Example licence 12, annex 2
band: [3400 MHz, 3800 MHz]
band_plan: {block_step: 10 MHz}

masks:
  - quantity: eirp               # or trp
    in_block: {limit: 47 dBm, bandwidth: 5 MHz, source: Clause 2.1}
    edge:                        # offsets from the nearer block edge
      - {from: 0 MHz, to: 5 MHz, limit: 10 dBm/MHz, slope: -2 dB/MHz, source: Clause 2.2}
      - {from: 5 MHz, to: 10 MHz, limit: 0 dBm/MHz, source: Clause 2.2}
    baseline:                    # absolute ranges
      - {range: [3400 MHz, 3550 MHz], limit: -3 dBm/5 MHz, source: Clause 2.3}
      - {range: [3550 MHz, 3800 MHz], limit: 3 dBm/5 MHz, source: Clause 2.3}
    combine: edge                # the edge rows override the baseline; or higher
