"""Showing that a record and its certificates are as they were issued."""
