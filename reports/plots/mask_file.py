"""A picture of a mask by itself."""

from pathlib import Path

from bench.errors import InputError
from bench.masks.mask import Mask
from reports.files import write_atomically
from reports.text import printable, shortened
from reports.wording import Wording

_FORMS = ("png", "svg", "pdf")


def mask_picture(mask: Mask, file: Path) -> None:
    form = file.suffix.lower().removeprefix(".")
    if form not in _FORMS:
        raise InputError("is not a kind of picture", file=file, remedy="End its name in .png, .svg or .pdf.")
    from reports.plots.spectrum import limits_plot

    words = Wording.of("en")
    facts = [
        mask.regulation.name,
        mask.table.name or mask.table.station,
        words.megahertz(mask.block_hz, "MHz"),
    ]
    title = ", ".join(printable(shortened(fact, 36)) for fact in facts)
    write_atomically(file, limits_plot(mask, title, words, form))
