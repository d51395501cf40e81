"""From an IQ recording to a trace: survey the samples, find the bursts, take the spectrum, scale it."""
