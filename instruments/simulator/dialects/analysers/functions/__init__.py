"""What an analyser works out from its traces: markers, power measurements, automatic settings and files."""
