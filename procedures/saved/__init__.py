"""Reading what was saved elsewhere, and checking it against the plan."""
