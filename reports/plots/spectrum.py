"""Level and limit against frequency: the whole mask, and the block's edges."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from bench.evaluation.result import SegmentResult
from bench.masks.mask import Mask
from reports.plots import canvas
from reports.plots.canvas import Plot, PointerReadout
from reports.plots.panel import Panel, draw_legend, level_range, whole_view
from reports.wording import Wording

_EDGE_OUTSIDE_HZ, _EDGE_INSIDE_HZ = 6e6, 3e6


def shows_edges(mask: Mask) -> bool:
    """Whether the mask goes on beyond both edges of the block, or beyond one at the end of its band."""
    start_hz, stop_hz = mask.judged_hz
    beyond = start_hz < mask.block_hz[0], stop_hz > mask.block_hz[1]
    return all(beyond) if mask.partial else any(beyond)


def _draw_band(
    figure: Figure, mask: Mask, results: Sequence[SegmentResult], words: Wording, bottom_mm: float = 13
) -> tuple[set[str], list[PointerReadout]]:
    view_hz = whole_view(mask)
    panel = Panel(canvas.axes_at(figure, 13, bottom_mm, 157.5, 50), mask, view_hz, words)
    drawn = panel.thinned(results)
    return panel.used, [panel.draw(drawn, level_range(mask, [view_hz], list(drawn.values())))]


def _draw_edges(
    figure: Figure, mask: Mask, results: Sequence[SegmentResult], words: Wording
) -> tuple[set[str], list[PointerReadout]]:
    low_hz, high_hz = mask.block_hz
    views_hz = {
        "lower": (low_hz - _EDGE_OUTSIDE_HZ, low_hz + _EDGE_INSIDE_HZ),
        "upper": (high_hz - _EDGE_INSIDE_HZ, high_hz + _EDGE_OUTSIDE_HZ),
    }
    panels = []
    for left_mm, (side, view_hz) in zip((13, 96), views_hz.items(), strict=True):
        axes = canvas.axes_at(figure, left_mm, 13, 74.5, 44)
        axes.text(0, 53 / 44, words(f"plot.{side}-edge"), weight="bold", transform=axes.transAxes)
        panels.append(Panel(axes, mask, view_hz, words))
    drawn = [panel.thinned(results) for panel in panels]
    range_dbm = level_range(mask, list(views_hz.values()), [*drawn[0].values(), *drawn[1].values()])
    readouts = [panel.draw(drawn[n], range_dbm, headed=not n) for n, panel in enumerate(panels)]
    return panels[0].used | panels[1].used, readouts


def band_plot(mask: Mask, results: Sequence[SegmentResult], words: Wording) -> Plot:
    with canvas.canvas("band", 71) as figure:
        used, readouts = _draw_band(figure, mask, results, words)
        draw_legend(figure, used, words)
        return Plot(canvas.inline_svg(figure), tuple(readouts))


def edges_plot(mask: Mask, results: Sequence[SegmentResult], words: Wording) -> Plot:
    with canvas.canvas("edges", 70) as figure:
        used, readouts = _draw_edges(figure, mask, results, words)
        draw_legend(figure, used, words)
        return Plot(canvas.inline_svg(figure), tuple(readouts))


def limits_plot(mask: Mask, title: str, words: Wording, form: str) -> bytes:
    """The limits alone: the whole band, above the block edges if the mask has any."""
    edges_mm = 70 if shows_edges(mask) else 0
    with canvas.canvas("mask", edges_mm + 81) as figure:
        used, _ = _draw_band(figure, mask, (), words, edges_mm + 13)
        if edges_mm:
            _draw_edges(figure, mask, (), words)
        draw_legend(figure, used, words)
        figure.text(13 / canvas.WIDTH_MM, (edges_mm + 75) / (edges_mm + 81), title, size=8, weight="bold")
        marks = {"provisional": mask.regulation.provisional, "partial": mask.partial}
        if text := " ".join(words(f"mark.{mark}") for mark, applies in marks.items() if applies):
            figure.text(0.98, 0.01, text, ha="right", c=canvas.FAIL, weight="bold")
        return canvas.file_bytes(figure, form)
