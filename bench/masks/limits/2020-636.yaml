# PROVISIONAL. These limits have not been checked against the Official Journal. The in-block
# figures 68, 53 and 60 dBm and the terminal limits match Estonia's transposition; the rest are
# recalled. So the sources below name elements of the mask, and not table numbers.
name: 2020/636
title: Commission Decision 2008/477/EC as amended by Implementing Decision (EU) 2020/636
citation: OJ L 149, 12.5.2020
provisional: true
band: [2500 MHz, 2690 MHz]

band_plan:
  block_step: 5 MHz
  uplink: [2500 MHz, 2570 MHz]
  unpaired: [2570 MHz, 2620 MHz]
  downlink: [2620 MHz, 2690 MHz]
  guard: 5 MHz

masks:
  # Passive antennas: e.i.r.p. per antenna.
  - name: unrestricted
    quantity: eirp
    ports: per-antenna
    needs_guard: true
    in_block: {bandwidth: 5 MHz, national: [61 dBm, 68 dBm], source: In-block}
    edge: &transitional
      - {from: 0 MHz, to: 5 MHz, limit: 16 dBm/5 MHz, not_over: unsynchronised, source: Transitional}
    baseline: &passive-baseline
      - {over: [downlink, downlink-only, synchronised], range: [2615 MHz, 2620 MHz], limit: 4 dBm/MHz, source: Baseline}
      - {over: rest, limit: -45 dBm/MHz, source: Baseline}

  - name: restricted
    quantity: eirp
    ports: per-antenna
    in_block: &passive-restricted {limit: 25 dBm, bandwidth: 5 MHz, source: Restricted block}
    baseline: *passive-baseline
    readings: [restricted-has-no-transition]

  - name: restricted-placement
    quantity: eirp
    ports: per-antenna
    needs_placement: true
    in_block: *passive-restricted
    edge:
      - {from: 0 MHz, to: 5 MHz, limit: -6 dBm/5 MHz, source: Restricted placement}
      - {from: 5 MHz, limit: -22 dBm/MHz, source: Restricted placement}
    readings: [placement-declared]

  # Active antenna systems: total radiated power per cell.
  - name: unrestricted
    antenna_system: aas
    quantity: trp
    ports: sum
    needs_guard: true
    in_block: {bandwidth: 5 MHz, national: [53 dBm, 60 dBm], source: In-block}
    edge: *transitional
    baseline: &active-baseline
      - {over: [downlink, downlink-only, synchronised], range: [2615 MHz, 2620 MHz], limit: 5 dBm/MHz, source: Baseline}
      - {over: rest, limit: -52 dBm/MHz, source: Baseline}
      - {range: [2690 MHz, 2700 MHz], limit: 3 dBm/10 MHz, duplex: fdd, only_if: radio_astronomy, source: Radio astronomy}

  - name: restricted
    antenna_system: aas
    quantity: trp
    ports: sum
    in_block: {limit: 22 dBm, bandwidth: 5 MHz, source: Restricted block}
    baseline: *active-baseline
    readings: [restricted-has-no-transition]

  - station: terminal-fixed
    quantity: eirp
    in_block: {limit: 35 dBm, bandwidth: 5 MHz, source: Terminal}

  - station: terminal-mobile
    quantity: trp
    in_block: {limit: 31 dBm, bandwidth: 5 MHz, source: Terminal}
