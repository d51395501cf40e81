"""Certificates and other views of a run record."""
