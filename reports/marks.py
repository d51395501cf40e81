"""What keeps a result from being the evidence that it would otherwise look like."""

from bench.evaluation.result import Result


def marks_of(result: Result) -> list[str]:
    marks = {
        "simulated": result.simulated,
        "provisional": result.provisional,
        "estimate": result.estimate,
        "incomplete": not result.complete,
    }
    return [mark for mark, applies in marks.items() if applies]
