# An anechoic chamber with a two-axis positioner and a dual-polarised horn.
instruments:
  analyser: {resource: "TCPIP::127.0.0.1::5025::SOCKET", uncertainty: 0.4 dB, vswr: 1.4}
  switch:
    resource: "TCPIP::127.0.0.1::5027::SOCKET"
    polarisations: {theta: [ROUT:POL THETA], phi: [ROUT:POL PHI]}
  positioner:                    # controller: ets-2090, emcenter, innco, maturo or manual
    theta: {controller: ets-2090, resource: "TCPIP::127.0.0.1::5029::SOCKET", limits: [0 deg, 180 deg]}
    phi: {controller: ets-2090, resource: "TCPIP::127.0.0.1::5030::SOCKET", limits: [-180 deg, 180 deg]}
paths:
  chamber:
    radiated:
      distance: 3 m
      antenna: {name: horn, gain: 10 dBi, uncertainty: 0.6 dB, vswr: 1.5}   # or a measured range_loss
      distance_uncertainty: 2 cm
      site_uncertainty: 0.8 dB
    elements:
      - {name: cable, loss: 3 dB, uncertainty: 0.2 dB, vswr: 1.1}
transmitter:
  resource: "TCPIP::127.0.0.1::5028::SOCKET"
  start: [OUTP ON]
  stop: [OUTP OFF]
  full_power: ["*WAI"]           # the command that puts the terminal at the top of its power control
