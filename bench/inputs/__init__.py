"""The keys of plan and bench files."""
