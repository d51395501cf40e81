# A design that is judged from its computed output, before the radio exists.
equipment:
  manufacturer: Example Radio
  model: RRU-26 amplifier model
  serial: simulation
  firmware: build 1

regulation: 2008/477/EC
station: base
duplex: fdd
block: [2640 MHz, 2660 MHz]
mask: unrestricted

antenna:
  gain: 17 dBi
  feeder_loss: 0.5 dB

# The recording does not reach the uplink band, so only this range is judged. The result is marked PARTIAL.
scope: [2615 MHz, 2695 MHz]
