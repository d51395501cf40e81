"""Step 5: hold the bounds to the limit."""
