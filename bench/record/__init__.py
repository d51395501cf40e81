"""The run record: every input and every raw reading, enough to reproduce the result."""
