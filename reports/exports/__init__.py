"""Results for machines: CI servers and spreadsheets."""
