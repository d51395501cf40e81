"""Limits as data, and the mask that they give for one block."""
