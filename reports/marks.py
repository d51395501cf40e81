"""What keeps a result from being the evidence that it would otherwise look like."""

from bench.evaluation.result import Result


def marks_of(result: Result) -> list[str]:
    marks = {
        "simulated": result.simulated,
        "provisional": result.provisional,
        "estimate": result.estimate,
        "partial": result.scope_hz is not None,
        "incomplete": not result.complete,
    }
    return [mark for mark, applies in marks.items() if applies]


def caveats_of(result: Result) -> list[str]:
    """What must stand beside a verdict that is stated in brief."""
    unrelaxed = result.unrelaxed_verdict
    relaxed = [f"{unrelaxed} without relaxations"] if unrelaxed not in (None, result.verdict) else []
    return [caveat.replace("_", " ").upper() for caveat in (*relaxed, *marks_of(result))]
