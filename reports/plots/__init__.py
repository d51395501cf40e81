"""Plots that stay clear in greyscale."""

from reports.plots.mask_file import mask_picture

__all__ = ["mask_picture"]
