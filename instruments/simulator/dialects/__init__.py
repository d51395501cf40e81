"""Each family's commands and quirks."""
