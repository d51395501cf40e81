"""Where the plan, the bench file and the files that they name are found."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from bench.errors import InputError
from bench.files.yaml_model import place_of

Owner = Literal["plan", "bench"]
Keys = tuple[str | int, ...]


class Sources:
    """Finds each input and remembers it, so that a record can keep a copy.

    With `stored`, names resolve to a record's copies and nothing outside the record is read.
    """

    def __init__(self, plan: Path | None, bench: Path | None, stored: Mapping[str, Path] | None = None):
        self._stored = stored or {}
        self._closed = {key for key in ("plan", "bench") if key in self._stored}
        self.used = {owner: path for owner, path in (("plan", plan), ("bench", bench)) if path}

    def locate(self, owner: Owner, name: str, keys: Keys, built_in: Path | None = None) -> Path:
        """The file that `owner` calls `name` at `keys`."""
        key = f"{owner}:{name}"
        if owner in self._closed:
            path = self._stored.get(key)
        else:
            # A bench file written on Windows should open elsewhere.
            path = built_in or self.used[owner].parent / name.replace("\\", "/")
        if path is None or not _is_file(path):
            raise self.error(
                owner, keys, f"there is no file '{name}'", f"Give its path from the {owner} file's folder."
            )
        self.used[key] = path
        return path

    def error(self, owner: Owner, keys: Keys, problem: str, remedy: str) -> InputError:
        file = self.used[owner]
        return InputError(problem, remedy=remedy, file=file, place=place_of(file, keys))


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name too long for the file system
        return False
