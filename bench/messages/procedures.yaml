fault-overcome: "The {role} failed once, was reconnected and set up again, and the step was repeated: {fault}"
set-aside: >-
  A check of the carrier on path '{path}' failed, so the bench was set up again and the readings
  since the last sound check were repeated. The void ones stay in the record and are not judged.
resumed: The run stopped and was resumed, with the same plan, bench file and instruments.
log-incomplete: Some of the instruments' traffic could not be written to the log.
full-power-by-command: The terminal was put at the top of its power-control range by the bench's command.
full-power-by-operator: The operator confirmed that the terminal was at the top of its power-control range.
overdue: The calibration of '{name}' was due on {due}.
overdue-deviation: "The calibration of '{name}' was due on {due}. It was used for this reason: {reason}"
serial-differs: The {name} has serial {found}, and the bench file says {listed}.
serial-differs-deviation: >-
  The {name} has serial {found}, and the bench file says {listed}. It was used for this reason: {reason}
corrected-twice: >-
  {file} already holds a correction, and the loss of path '{path}' was added on top. Make sure that
  the same loss is not counted twice.
one-direction: >-
  {file} is taken to be the e.i.r.p. in the direction of its peak, with both polarisations. No
  search was made here.
pattern-estimate: >-
  ESTIMATE: the sphere is worked out from the pattern in {file} and a conducted power of {power_dbm},
  with {window_dbm} of it in the worst window. It was not measured.
path-proved-by-tone: >-
  Path '{path}' was proved with a generator's tone in its pass band. The carrier's residue was
  {difference_db} from what the bench file predicts, and stayed there.
conditions-alike: >-
  The conditions '{first}' and '{second}' have the same commands in the bench file, so nothing changed the station
  between them. Unless one is meant as a repeat, only one of them is tested: correct the commands.
path-vouched: >-
  Path '{path}' was not proved: the carrier's residue was {difference_db} from what the bench file
  predicts. The operator vouched for it, for this reason: {reason}
path-to-vouch-for: >-
  {doubt} You can vouch that path '{path}' is connected as the bench file says. The certificate will show
  that as a deviation.
thinned-grid: >-
  The sphere was sampled in {count} directions, which is enough for the total radiated power of an antenna of
  up to {size_m}. From pole to pole, its rings have {rings} directions.
