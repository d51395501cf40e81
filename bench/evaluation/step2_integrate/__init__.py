"""Step 2: the power in each window of a trace."""
