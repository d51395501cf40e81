"""Step 4: one pair of bounds for each window, from all the traces, ports and directions."""
