"""Spectrum analysers: one shared machine, and a command table for each family."""
