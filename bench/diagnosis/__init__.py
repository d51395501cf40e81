"""Why a window is over its limit, and figures of the carrier. This is information, and never a verdict."""
