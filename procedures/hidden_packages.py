"""Our packages have common names, so a lab's own instruments.py can hide one. Say which file does."""

import sys
from importlib.util import find_spec
from pathlib import Path

_BAD_INPUT = 2


def _in_the_way(name: str) -> Path | None:
    module = sys.modules.get(name)
    spec = None if module else find_spec(name)
    origin = getattr(module, "__file__", None) or (spec and spec.origin)
    ours = Path(__file__).resolve().parents[1] / name / "__init__.py"
    if not origin or Path(origin).resolve() == ours:
        return None
    return Path(origin).parent if Path(origin).name == "__init__.py" else Path(origin)


def require_own_packages() -> None:
    for name in ("bench", "instruments", "reports"):
        if not (other := _in_the_way(name)):
            continue
        remedy = "Rename it, or start your procedure with 'bembench run --procedure FILE'."
        if other.parent.name in ("site-packages", "dist-packages"):
            remedy = (
                "It belongs to another installed package. Give bembench a virtual environment of its own."
            )
        said = f"{other} hides bembench's own package '{name}'. {remedy}"
        if Path(sys.argv[0] if sys.argv else "").stem != "bembench":
            raise ImportError(said, name=name, path=str(other))
        print(f"Error: {said}", file=sys.stderr)  # the command has not begun, and cannot catch it
        sys.exit(_BAD_INPUT)
