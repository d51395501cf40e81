# Mean radiated power, integrated over the stated bandwidth. Each source is a table of the annex.
name: 2008/477/EC
title: Commission Decision 2008/477/EC
citation: OJ L 163, 24.6.2008
amended_by: (EU) 2020/636
band: [2500 MHz, 2690 MHz]

band_plan:                       # annex A; the guard is from recital 8
  block_step: 5 MHz
  uplink: [2500 MHz, 2570 MHz]
  unpaired: [2570 MHz, 2620 MHz]
  downlink: [2620 MHz, 2690 MHz]
  guard: 5 MHz

masks:
  - name: unrestricted           # annex B
    quantity: eirp
    needs_guard: true
    in_block: {limit: 61 dBm, bandwidth: 5 MHz, national: [61 dBm, 68 dBm], source: Table 2}
    edge:
      - {from: 0 MHz, to: 0.2 MHz, limit: 3 dBm/30 kHz, source: Table 3}
      - {from: 0.2 MHz, to: 1 MHz, limit: 3 dBm/30 kHz, slope: -15 dB/MHz, source: Table 3}
      - {from: 1 MHz, to: 5 MHz, limit: 4 dBm/MHz, source: Table 3}
    edge_range: [2500 MHz, 2695 MHz]
    baseline: &table-1
      - {over: downlink, widen: 5 MHz, limit: 4 dBm/MHz, source: Table 1}
      - {over: rest, limit: -45 dBm/MHz, source: Table 1}
    combine: higher
    readings: [beyond-band, window-centre]

  - name: restricted             # annex C
    quantity: eirp
    in_block: &table-4 {limit: 25 dBm, bandwidth: 5 MHz, source: Table 4}
    baseline: *table-1
    readings: [beyond-band]

  - name: restricted-placement   # annex D
    quantity: eirp
    needs_placement: true
    in_block: *table-4
    edge:
      - {from: 0 MHz, to: 0.2 MHz, limit: -19 dBm/30 kHz, source: Table 5}
      - {from: 0.2 MHz, to: 1 MHz, limit: -19 dBm/30 kHz, slope: -15 dB/MHz, source: Table 5}
      - {from: 1 MHz, to: 5 MHz, limit: -18 dBm/MHz, source: Table 5}
      - {from: 5 MHz, limit: -22 dBm/MHz, source: Table 5}
    edge_range: [2500 MHz, 2695 MHz]
    baseline: *table-1
    combine: higher-on-request
    readings: [beyond-band, window-centre, table-5-as-printed, placement-declared]

  - station: terminal-fixed      # annex E
    quantity: eirp
    in_block: {limit: 35 dBm, bandwidth: 5 MHz, source: Table 6}

  - station: terminal-mobile
    quantity: trp
    in_block: {limit: 31 dBm, bandwidth: 5 MHz, source: Table 6}
