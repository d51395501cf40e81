"""Step 7: why a segment fails, and how much room there is. Nothing here changes a verdict."""
