"""What a lab does, step by step, and the command line."""

from procedures.hidden_packages import require_own_packages

require_own_packages()
