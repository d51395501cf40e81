"""Plan and bench files, and the set-up that they describe together."""
