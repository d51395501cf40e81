# The bench: what the lab owns. These addresses are those of `bembench simulate scenario.yaml`.
# An uncertainty is expanded (k = 2). These figures are examples: use your own certificates'.
instruments:
  analyser:
    resource: "TCPIP::127.0.0.1::5025::SOCKET"    # the driver follows from *IDN?
    uncertainty: 0.4 dB
    vswr: 1.4
    # serial: "104358"           # checked against *IDN?
    # certificate: CAL-1187
    # due: 2027-06-30            # an overdue item stops the run
    # preamp: true               # it has one, and the run may use it
  power_meter:                   # optional
    resource: "TCPIP::127.0.0.1::5026::SOCKET"
    path: coupled
  switch:                        # optional; without it the operator is asked to change paths
    resource: "TCPIP::127.0.0.1::5027::SOCKET"

# The mask spans about 100 dB, so the block and the far baseline need different paths.
# A loss is a constant, a Touchstone file or a table.
paths:
  direct:
    select: ['ROUT:PATH "direct"']
    elements:
      - {name: power attenuator, loss: 40 dB, rating: 100 W, uncertainty: 0.2 dB, vswr: 1.15}
      - {name: cable, loss: 1.2 dB, uncertainty: 0.1 dB, vswr: 1.1}
  filtered:
    select: ['ROUT:PATH "filtered"']
    covers: [2500 MHz, 2615 MHz]
    elements:
      - {name: isolating attenuator, loss: 6 dB, rating: 100 W, uncertainty: 0.15 dB, vswr: 1.15}
      # `rejection` is its loss at the carrier. A file that covers the block needs none.
      - {name: band-stop filter, loss: 1 dB, rejection: 61 dB, uncertainty: 0.2 dB, vswr: 1.3}
      - {name: cable, loss: 1.2 dB, uncertainty: 0.1 dB, vswr: 1.1}
  coupled:
    elements:
      - {name: coupler, loss: 40 dB}

# Optional; without it the operator is asked. With no `resource`, these are programs and their
# arguments, like start: [radioctl, "on"].
transmitter:
  resource: "TCPIP::127.0.0.1::5028::SOCKET"
  start: [OUTP ON]
  stop: [OUTP OFF]
