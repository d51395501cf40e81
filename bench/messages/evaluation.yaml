# Why a segment did not simply pass, and what to change.
over-limit: Over the limit.
over-limit-at: Over the limit. The strongest point is at {frequency_hz}.
within-uncertainty: The level is nearer to the limit than the expanded uncertainty of {uncertainty_db}.
no-limit: No limit applies here, so the level is reported and not judged.
uncovered: Nothing was measured from {start_hz} to {stop_hz}. Add a sweep that covers it.
points-sparse: >-
  The points are further apart than the {rbw_hz} RBW, so an emission can hide between them. Use
  more points or a smaller span, for a spacing of {spacing_hz}.
noise-limited: >-
  The bench's own noise hides the limit. It needs {decibels} dB more sensitivity: use a path with
  less loss behind a carrier-reject filter, or a preamplifier.
floor-unmeasured: >-
  The reading at {frequency_hz} is over the limit, but the bench's floor was not measured there.
  Measure it with the transmitter off.
within-scatter: >-
  The reading at {frequency_hz} is nearer to the limit than its own scatter allows a verdict. Lower
  'scatter' under 'sweep' in the plan, to dwell longer.
unconfirmed: >-
  The reading at {frequency_hz} is over the limit, but was not repeated with more attenuation, so
  the analyser may have made it. Measure it again.
  If the emission comes and goes, raise 'least_dwell' under 'sweep' in the plan.
moved: >-
  The level at {frequency_hz} moves with the attenuation, so the analyser made it or it is not
  steady. Lower the analyser's 'mixer_level' in the bench file, or filter the carrier.
unsteady: >-
  Sweep {higher} saw an emission over the limit at {frequency_hz}, and {lower} did not. It may be
  intermittent: set 'least_dwell' under 'sweep' in the plan to several times its period.
segment-narrow: >-
  The segment is narrower than its {bandwidth_hz} window. Its power is under the limit but its
  power per hertz is not, and the regulation does not say which counts.
uncertainty-unknown: The decision rule needs an uncertainty. Give the figures in the bench file or the plan.
incomplete: The run stopped before its end. Continue it with --resume.

# What a trace cannot prove.
overloaded: >-
  The analyser was overloaded. Check that every listed attenuator is in place, and lower the analyser's
  'mixer_level' in the bench file.
detector-unknown: The detector is not known to measure power. Use the RMS detector.
reads-low: >-
  The setting '{setting}' can read low, so the trace cannot pass. Use the RMS detector, with power
  averaging or none.
reads-high: >-
  A peak detector or max hold reads noise high, so the trace cannot fail. Measure again with the RMS detector.
video-narrow: >-
  A video bandwidth of {vbw_hz} behind an RBW of {rbw_hz} can read low, so the trace cannot pass.
  Set it to three times the RBW.
too-few-averages: The sample detector needs at least {count} power averages here. Add them, or use the RMS detector.
rbw-wide: >-
  The {rbw_hz} RBW is wider than the window and reads high, so the trace cannot fail. Use {most_hz} or less.
rbw-skirt: >-
  The skirt of the {rbw_hz} RBW lets in a stronger signal from beside the segment. Use a narrower RBW.
sphere-holes: The sphere lacks {count} of its directions, so it cannot pass. Measure them.

# Bursts.
duty-unknown: The station bursts and its duty is not known. Add 'duty_cycle' to the plan.
timing-unmeasured: The transmitter's timing was not measured in zero span. Measure it again.
timing-irregular: >-
  The transmitter pauses with no regular period. Put it in a test mode with a fixed frame, and give
  'frame_period' in the plan if that is over 20 ms.
duty-differs: >-
  The measured duty is {measured_percent} and the plan says {plan_percent}. Correct 'duty_cycle' or
  the station's frame.
period-differs: >-
  The measured period is {measured_s} and the plan says {plan_s}. Correct 'frame_period' or the station's frame.
part-frames: >-
  The sweep spent less than a frame in each RBW, so it may have crossed an emission between two bursts.
  Gate the sweep, or set its time to at least {sweep_s}.
gate-wrong: The gate was open while the transmitter was silent. Check the frame trigger.
bursts-undeclared: >-
  The plan describes a steady transmitter, but it sends for {duty_percent} of the time. The levels
  are its mean while it sends.

# Was the station transmitting, and was the bench as described?
no-carrier: No carrier was found in the block. Check that the transmitter is on and the path is connected.
carrier-unmeasured: The carrier was not measured. Sweep the whole block first, on a path that covers it.
carrier-missing: >-
  The plan's carrier at {centre_hz} was not found. Set the station to the channels that the plan gives.
carrier-undeclared: >-
  The station also sends at {frequency_hz}, where the plan has no carrier. Set it to the channels that the plan gives,
  or correct 'carriers'.
power-differs: >-
  The carrier measures {measured_dbm} at the connector, and the rated power is {rated_dbm}. Look for
  a loss or gain that the bench file or the plan lacks, or correct 'rated_power'.
meter-disagrees: >-
  The power meter finds {meter_dbm} at the connector and the analyser {analyser_dbm}. Check both
  paths against the bench file.
meter-not-asked: >-
  The bench has a power meter, and it was not read. If the run stopped early, resume it. A procedure of your own must
  call cross_check() on the carrier's path.
meter-unread: The power meter gave no valid reading. Check its path and its range.
path-differs: >-
  The carrier seen through path '{path}' is {difference_db} from what the bench file predicts. A cable may
  be open, a pad missing from the file, or the transmitter may have stopped. If the filter rejects more
  than its 'rejection', correct that, add a generator to prove the path, or vouch for it with --deviation.
  Neither a tone nor a deviation is accepted if the carrier is more than 30 dB too low.
path-unprovable: >-
  Path '{path}' could not be told from an open cable, since the carrier's residue is under its floor. Add
  a generator to the bench file to prove the path with a tone, or vouch for it with --deviation.
path-unwitnessed: >-
  The carrier was not checked before and after this sweep on path '{path}'. If the run stopped, continue
  it with --resume. If it finished, measure again.
compressed: >-
  The carrier on path '{path}' rose by {moved_db} with more attenuation, so the analyser was
  compressing. Lower its 'mixer_level' in the bench file.

# Findings on the method.
saved-files: The levels come from saved files, and were not measured by this software.
judged-again: These measurements were made for record {original}, and are judged again here under another plan.
judged-again-keys: "The plan of record {original} was changed in these keys: {keys}."
judged-again-after-fail: Under its own plan, the verdict of record {original} was FAIL.
no-meter: No power meter was read, so the carrier was checked against the rated power alone.
no-rated-power: The plan gives no rated power, so an undeclared loss in the path would not be noticed.
no-uncertainty: The laboratory has not given every figure for an uncertainty budget, so no uncertainty is stated.
trp-estimate: >-
  ESTIMATE: total radiated power is worked out from the conducted power and a declared antenna
  efficiency of {efficiency_percent}. It was not measured over the air.
trp-from-ports: >-
  Total radiated power is taken from the conducted ports, with an antenna efficiency of {efficiency_percent}.
ports-sum: The powers of the {count} ports were measured one by one and summed.
ports-add-10logn: One port was measured, and its level raised by 10 log10({count}) to stand for all {count}.
ports-per-antenna: Each of the {count} ports was judged by itself, and the worst is shown.
gain-not-loss: >-
  '{name}' has {gain_db} of gain where a loss was expected. Check the sign, or declare it with 'amplifier: true'.
pattern-other-band: >-
  The antenna pattern was made for {pattern_hz}, outside {start_hz} to {stop_hz}. Its gain may not hold here.
antenna-size-unknown: The plan gives no antenna size, so the distance and the grid could not be checked against it.
near-field: The distance of {distance_m} is short of the far field, which begins at {far_field_m} for this antenna.
grid-coarse: The sphere's step of {step_deg} is too coarse for this antenna, which needs {needed_deg} or less.
reading-own: "{text}"

# Terms of the uncertainty budget.
term-analyser: analyser
term-element: "{name}"
term-vswr: VSWR of {name}
term-mismatch: mismatch
term-antenna: antenna and feeder
term-distance: distance
term-site: test site
term-duty: duty
term-scatter: scatter
term-declared: declared in the plan
power-over-rating: >-
  The power meter and the analyser agree that the station sends {measured_dbm}, which is over its rated
  power of {rated_dbm}.
carrier-averaged: >-
  The carrier's power varies by {depth_db} every {period_s}. The levels are means over whole periods.
declared-too-small: >-
  The terms of the uncertainty budget that are known add up to {known_db}, which is more than the plan's
  'uncertainty'. The larger figure was used.
replaced-by-method: >-
  The same measurements were judged again by an improved method, which gives another verdict.
