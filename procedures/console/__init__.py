"""The bench's page in a browser: one more listener to a run's events, and one more way to answer it."""
