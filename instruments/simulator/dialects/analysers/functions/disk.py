"""An analyser's disk. It is kept in memory: nothing that a client sends touches a real file."""

import ntpath
from collections.abc import Sequence

from instruments.simulator.dialects.analysers.analyser import Analyser
from instruments.simulator.scpi.commands import Action, Command, Property
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import TEXT, only

_CAPACITY_BYTES = 64 << 20
_NOT_IN_NAMES = frozenset('<>|*?"')


class Disk:
    """Names are those of Windows: either slash will do, and case does not matter."""

    def __init__(self, analyser: Analyser, folder: str) -> None:
        self._analyser, self._folder = analyser, folder
        self._files: dict[str, tuple[str, bytes]] = {}  # by the lower-case path: the name and the content

    def _path(self, name: str) -> str:
        if not name.strip() or _NOT_IN_NAMES & set(name):
            raise ScpiError(-257, name)
        return ntpath.normpath(ntpath.join(self._folder, name))

    def _existing(self, parameters: Sequence[str]) -> str:
        name = TEXT.parse(only(parameters))
        if (key := self._path(name).lower()) not in self._files:
            raise ScpiError(-256, name)
        return key

    def save(self, quoted_name: str, lines: Sequence[str]) -> None:
        path = self._path(TEXT.parse(quoted_name))
        content = "".join(f"{line}\r\n" for line in lines).encode("latin-1", "replace")
        used = sum(len(other) for key, (_, other) in self._files.items() if key != path.lower())
        if used + len(content) > _CAPACITY_BYTES:
            raise ScpiError(-254, "delete some files")
        self._files[path.lower()] = (ntpath.basename(path), content)

    def listing(self, parameters: Sequence[str]) -> list[tuple[str, int]]:
        """The name and the size of each file in a folder."""
        folder = self._path(TEXT.parse(only(parameters))) if parameters else self._folder
        inside = (file for key, file in self._files.items() if ntpath.dirname(key) == folder.lower())
        return [(name, len(content)) for name, content in inside]

    @property
    def used_and_free_bytes(self) -> list[int]:
        used = sum(len(content) for _, content in self._files.values())
        return [used, _CAPACITY_BYTES - used]

    def _change_folder(self, _suffix: int, name: str) -> None:
        self._folder = self._path(name)

    def commands(self) -> list[Command]:
        return [
            Action(
                "MMEMory:DATA", ask=lambda names: self._analyser.block(self._files[self._existing(names)][1])
            ),
            Action("MMEMory:DELete:[IMMediate]", lambda names: self._files.pop(self._existing(names))),
            Property("MMEMory:CDIRectory", TEXT, lambda _: self._folder, self._change_folder),
        ]
