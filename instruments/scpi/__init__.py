"""What every SCPI driver shares: identity, settings that are read back, and the error queue."""
