# One attenuated path: enough for a block and its edges, but not for a limit 100 dB down.
instruments:
  analyser: {resource: "TCPIP::127.0.0.1::5025::SOCKET", uncertainty: 0.4 dB, vswr: 1.4}
paths:
  direct:
    elements:
      - {name: power attenuator, loss: 40 dB, rating: 100 W, uncertainty: 0.2 dB, vswr: 1.15}
      - {name: cable, loss: 1.2 dB, uncertainty: 0.1 dB, vswr: 1.1}
transmitter: {resource: "TCPIP::127.0.0.1::5028::SOCKET", start: [OUTP ON], stop: [OUTP OFF]}
