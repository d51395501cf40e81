"""Step 3: what could hide between a trace's samples. Each file asks that about one thing."""
