"""From a record to a verdict, in six steps, and a seventh that diagnoses. `evaluate.py` runs them.

A reading is believed only as far as it can be shown to cover the thing that the limit applies to. So for
each window each trace gives two bounds: what the equipment is shown to emit *at least*, and *at most*.
"""
