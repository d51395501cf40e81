# What kept a bound from deciding a window, and what to change.
points-coarse: >-
  A tone between two points can read low by enough to reach the limit at {frequency_hz}. Use an RBW of
  {rbw_hz} or less, with points at most {spacing_hz} apart.
rbw-blurs: >-
  The {rbw_hz} RBW spreads power out of the window at {frequency_hz}, by enough to hide a level over the
  limit. Use {finer_hz} or less. No RBW can place a tone that lies exactly on the segment's end.
watch-short: >-
  The sweep spent {dwell_s} in each RBW, and the plan's 'least_dwell' is {needed_s}. An emission that
  comes once a frame could be missed. Measure again with this plan.
watch-ripple: >-
  With {dwell_s} in each RBW, a pulsed emission at {frequency_hz} can read on either side of the limit.
  Sweep three times as slowly there, or raise 'least_dwell' under 'sweep' in the plan.
carrier-varies: >-
  The carrier's power varies by {depth_db} every {period_s}, and the sweep at {frequency_hz} did not span
  whole periods. Use a test signal of constant power.
carrier-wanders: >-
  The carrier's power varies by {depth_db} with no period that zero span could find, which is enough to
  reach the limit. Use a test signal of constant power.
glimpsed: >-
  A quick sweep met an emission over the limit at {frequency_hz}, and no sweep watched there for
  {needed_s} in each RBW. Measure again, and let the run settle each path.
sweep-time-unknown: >-
  The station bursts, and the sweep time is not known, so the sweep may have crossed an emission between
  two bursts. State it with --sweep-time. It must be at least {sweep_s}, unless the sweep was gated.
may-be-steady: >-
  The emission at {frequency_hz} is over the limit if it comes only in the bursts, and under it if it is
  steady: the duty correction is {duty_db}. Connect the frame trigger and set 'frame_trigger' in the bench
  file, so that the sweeps are gated.
may-be-steady-saved: >-
  The emission at {frequency_hz} is over the limit if it comes only in the bursts, and under it if it is
  steady: the duty correction is {duty_db}. Measure it with a gated sweep, and give --gated.
outside-gate: >-
  An ungated sweep saw more at {frequency_hz} than the gated one, so the emission comes at the ends of the
  bursts or between them. Look at it in zero span, and check the transmitter's ramps.
noise-limited-with-preamp: >-
  The bench's own noise hides the limit, even with the preamplifier. It needs {decibels} dB more
  sensitivity: use a path with less loss behind a carrier-reject filter.
own-floor: >-
  At {frequency_hz} the trace lies at its own flat floor, which may be the analyser's noise. Add a trace
  with {decibels} dB more sensitivity. If the noise is the station's, show that with a transmitter-off
  trace and --floor.
within-scatter-saved: >-
  The reading at {frequency_hz} is nearer to the limit than three times its scatter of {scatter_db}. Sweep
  more slowly there.
phase-noise: >-
  The level at {frequency_hz} follows this analyser's own phase noise, which spreads the carrier. More
  time or attenuation will not change it. Filter the carrier out, or use an analyser with less phase
  noise.
step-noisy: >-
  The reading at {frequency_hz} is over the limit, but its repeat with more attenuation was too near the
  floor or the limit to confirm it. Use a path with less loss behind a carrier-reject filter, or lower
  'scatter' under 'sweep' in the plan. If the emission comes and goes, raise 'least_dwell' there.
polarisation-unstated: >-
  The trace does not say which polarisation it holds, and the other could add 3 dB. Say which with
  --polarisation: theta or phi for each of a pair of files, or both.
polarisation-missing: >-
  {file} holds one polarisation, and no file with the same points and settings holds the other. Add it.
sphere-coarse: >-
  With a step of {step_deg}, this antenna's beam can add up to a power on either side of the limit.
  Measure with a step of {needed_deg}.
beam-between-points: >-
  A beam between the directions, which are {step_deg} apart, could reach the limit. Measure with a step of
  {needed_deg}, or add directions around the peak.
contradiction: >-
  {higher} shows more at {frequency_hz} than {lower} allows, so one of them is wrong or the emission comes
  and goes. Check how each was taken, and measure again with a slow sweep.
peak-unexplained: >-
  {higher} holds a peak over the limit at {frequency_hz} that {lower} did not see, so the emission comes
  and goes. Measure its mean with the RMS detector and at least {needed_s} in each RBW.
carrier-weaker: >-
  The carrier in {file} is {deficit_db} weaker than {other} and its path predict. Check that the
  transmitter was on, and that the bench file lists every pad and the filter's true rejection.
carrier-outside: >-
  There is a carrier at {centre_hz}, outside the plan's block. Set the station to the plan's channel, or
  correct 'block'.
carrier-drifts: >-
  The carrier on path '{path}' moved by {moved_db} during the run, which is enough to reach the limit. Let
  the station warm up, tighten the connectors, and measure again.
power-high: >-
  The carrier measures {measured_dbm} at the connector, which is over the rated power of {rated_dbm}. Look
  for an attenuator that is listed and not in place, or correct 'rated_power'. Over the air, the antenna
  may have more gain than the plan declares.
path-reads-high: >-
  The carrier seen through path '{path}' is {difference_db} stronger than the bench file predicts. The
  filter may be missing or reject less than its 'rejection', a listed attenuator may be missing, or
  another path may be connected.
path-shortfall: >-
  The carrier seen through path '{path}' is {difference_db} from what the bench file predicts. If that is
  a loss at every frequency, the level reaches the limit. Measure the path with 'calibrate', and correct
  the bench file.
tone-differs: >-
  A generator's tone through path '{path}' is {difference_db} from what the bench file predicts. Check
  that the right filter is in place. If it is, measure the path with 'calibrate', and correct the bench file.
overloaded-saved: The file says that the analyser was overloaded. Measure again with more attenuation.
peak-carrier-low: >-
  The carrier in {file} is {deficit_db} lower than a peak detector should read it, so there may be a loss
  that is not declared. Check the path, and measure with the RMS detector.
carrier-broken: >-
  The carrier in {file} has holes, so the station bursts and the sweep passed some frequencies between
  bursts. Gate the sweep. Or spend a whole frame in each RBW of one sweep, and give 'duty_cycle' in the plan.
floor-higher: >-
  At {frequency_hz}, the trace that was given as the floor is higher than the one with the transmitter on.
  Check that the two files were not swapped, and that no other transmitter was heard.
iq-pauses-unseen: >-
  No pauses were found in {file}, so noise may hide them and its level may be the mean over all time. Give
  'rated_power' in the plan, or --gated if the whole recording lies within a burst.
same-data: >-
  The same data was given for more than one port, condition or polarisation, so they were not all measured.
  Check these files: {files}.
spheres-added: The polarisations in {theta} and {phi} were added.
