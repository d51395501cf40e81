# Mean radiated power, integrated over the stated bandwidth. Each source is a table of the amended annex.
# The figures were checked against the Portuguese text of the act, and of the consolidated Decision.
name: 2020/636
title: Commission Decision 2008/477/EC as amended by Implementing Decision (EU) 2020/636
citation: OJ L 149, 12.5.2020
settled: [burst-mean]            # annex C: the mean is over the active part of bursts
band: [2500 MHz, 2690 MHz]

band_plan:                       # annex B
  block_step: 5 MHz
  uplink: [2500 MHz, 2570 MHz]
  unpaired: [2570 MHz, 2620 MHz]
  downlink: [2620 MHz, 2690 MHz]
  guard: 5 MHz
  guard_source: Annex C
  extra_tdd: withdrawn           # Article 2(2) allows a transitional period
  restricted_if_mixed: [2570 MHz, 2575 MHz]   # annex C

masks:
  # Passive antennas: e.i.r.p. per antenna.
  - name: unrestricted
    quantity: eirp
    ports: per-antenna
    needs_guard: true
    in_block: {bandwidth: 5 MHz, national: [61 dBm, 68 dBm], source: Table 2}
    edge: &transitional
      - from: 0 MHz
        to: 5 MHz
        limit: 16 dBm/5 MHz
        not_over: [unsynchronised, unsynchronised-downlink-only]
        source: Table 4
    baseline: &passive-baseline
      - {over: [downlink, downlink-only, synchronised], range: [2615 MHz, 2620 MHz], limit: 4 dBm/MHz, source: Table 3}
      - {over: rest, limit: -45 dBm/MHz, source: Table 3}
    readings: [macro-transition, unsynchronised-neighbours]

  - name: restricted
    quantity: eirp
    ports: per-antenna
    in_block: &passive-restricted {limit: 25 dBm, bandwidth: 5 MHz, source: Table 5}
    baseline: *passive-baseline

  - name: restricted-placement
    quantity: eirp
    ports: per-antenna
    needs_placement: true
    in_block: *passive-restricted
    edge:
      - {from: 0 MHz, to: 5 MHz, limit: -6 dBm/5 MHz, source: Table 6}
      - {from: 5 MHz, limit: -22 dBm/MHz, source: Table 6}
    readings: [placement-declared]

  # Active antenna systems: total radiated power per cell.
  - name: unrestricted
    antenna_system: aas
    quantity: trp
    ports: sum
    needs_guard: true
    in_block: {bandwidth: 5 MHz, national: [53 dBm, 60 dBm], source: Table 2}
    edge: *transitional
    baseline: &active-baseline
      - {over: [downlink, downlink-only, synchronised], range: [2615 MHz, 2620 MHz], limit: 5 dBm/MHz, source: Table 3}
      - {over: rest, limit: -52 dBm/MHz, source: Table 3}
      - {range: [2690 MHz, 2700 MHz], limit: 3 dBm/10 MHz, duplex: fdd, only_if: radio_astronomy, source: Table 7}
    readings: [macro-transition, unsynchronised-neighbours]

  - name: restricted
    antenna_system: aas
    quantity: trp
    ports: sum
    in_block: {limit: 22 dBm, bandwidth: 5 MHz, source: Table 5}
    baseline: *active-baseline

  # Terminals: the sum over all antennas.
  - station: terminal-fixed
    quantity: eirp
    ports: sum
    all_antennas: true
    in_block: {limit: 35 dBm, bandwidth: 5 MHz, source: Table 8}

  - station: terminal-mobile
    quantity: trp
    ports: sum
    in_block: {limit: 31 dBm, bandwidth: 5 MHz, source: Table 8}
