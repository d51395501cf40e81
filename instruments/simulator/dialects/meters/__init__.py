"""Power meters: one shared machine, and a command table for each family."""
