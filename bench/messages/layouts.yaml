file-frames: >-
  This spectrogram holds {frames} sweeps, and each is a trace. The highest level is {level}, in {name}.
file-per-length: >-
  The line '{title}' speaks of a loss per length. The table is taken as the loss of the whole cable.
file-gain-circular: >-
  The column '{heading}' is gain in circular polarisation. It is used as the antenna's whole gain. In one
  linear polarisation the gain is about 3 dB less, so a measuring antenna needs a table in dBi.
file-gain-directions: >-
  Directions in the table: {directions}. The greatest gain among them is used. Check that they include
  the peak of the beam.
