# With the station's frame trigger cabled, sweeps are gated. Without it, each point spans whole frames.
instruments:
  analyser: {resource: "TCPIP::127.0.0.1::5025::SOCKET", frame_trigger: true, uncertainty: 0.4 dB, vswr: 1.4}
  power_meter: {resource: "TCPIP::127.0.0.1::5026::SOCKET", path: coupled}
  switch: {resource: "TCPIP::127.0.0.1::5027::SOCKET"}
paths:
  direct:
    select: ['ROUT:PATH "direct"']
    elements:
      - {name: power attenuator, loss: 40 dB, rating: 100 W, uncertainty: 0.2 dB, vswr: 1.15}
  below:
    select: ['ROUT:PATH "below"']
    covers: [2500 MHz, 2581 MHz]
    elements: &notch
      - {name: isolating attenuator, loss: 6 dB, rating: 100 W, uncertainty: 0.15 dB, vswr: 1.15}
      - {name: notch filter, loss: 1.5 dB, rejection: 56.5 dB, uncertainty: 0.3 dB, vswr: 1.4}
  above:
    select: ['ROUT:PATH "above"']
    covers: [2609 MHz, 2695 MHz]
    elements: *notch
  coupled:
    elements: [{name: coupler, loss: 40 dB}]
transmitter: {resource: "TCPIP::127.0.0.1::5028::SOCKET", start: [OUTP ON], stop: [OUTP OFF]}
