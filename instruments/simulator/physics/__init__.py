"""What reaches each input, and what a receiver makes of it. Powers are linear, in milliwatts."""
