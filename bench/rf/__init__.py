"""Traces, RF paths and antennas."""
