"""What a lab does, step by step, and the command line."""
