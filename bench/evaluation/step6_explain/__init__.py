"""Step 6: say what decided each segment, what to do about it, and what was assumed."""
