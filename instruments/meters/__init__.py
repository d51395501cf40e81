"""Power meters: the shared logic, and one table of commands for each maker."""
