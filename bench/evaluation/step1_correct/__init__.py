"""Step 1: turn each sweep into a trace in the mask's quantity."""
