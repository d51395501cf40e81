"""The parts of IEEE 488.2 and SCPI that every simulated instrument shares."""
