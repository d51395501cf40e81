"""Measurements over the air."""
