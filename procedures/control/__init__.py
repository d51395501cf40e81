"""Keeping the bench in a known and safe state."""
