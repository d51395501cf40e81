from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.inputs.bench_file import Bench
from bench.setup.setup import load_setup
from procedures.examples import DEMOS
from reports.view.setup_diagram import setup_svg

SVG = "{http://www.w3.org/2000/svg}"


def bench_of(demo):
    return load_setup(DEMOS[demo].plan, DEMOS[demo].bench).bench


def texts(element):
    return [text.text for text in element.iter(f"{SVG}text")]


def test_each_path_has_its_elements_in_order_and_one_can_be_picked_out():
    drawing = ElementTree.fromstring(setup_svg(bench_of("pass"), "filtered"))
    paths = {group.get("data-path"): group for group in drawing.iter(f"{SVG}g")}
    assert texts(paths["direct"]) == ["direct", "power attenuator", "40 dB", "cable", "1.2 dB"]
    assert [name for name, group in paths.items() if group.get("opacity") == "1"] == ["filtered"]
    assert {"Item tested", "Analyser", "Power meter", "switch"} <= set(texts(drawing))
    with pytest.raises(ValueError, match="no path 'other'"):
        setup_svg(bench_of("pass"), "other")


def test_a_range_has_its_distance_and_its_antenna():
    drawing = ElementTree.fromstring(setup_svg(bench_of("terminal-mobile"), language="pl"))
    assert {"droga radiowa", "3 m", "horn", "10 dBi", "na pozycjonerze"} <= set(texts(drawing))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.text(max_size=200) | st.just('"><script>&'), st.integers(0, 14))
def test_any_names_stay_text_and_no_boxes_overlap(name, count):
    elements = [{"name": name, "loss": "1 dB"}] * count
    bench = Bench.model_validate(
        {"paths": {name: {"elements": elements}, f"{name}2": {"elements": elements}}}
    )
    drawing = ElementTree.fromstring(setup_svg(bench))
    assert {element.tag.removeprefix(SVG) for element in drawing.iter()} <= {
        "svg",
        "g",
        "text",
        "rect",
        "polyline",
    }
    boxes = [
        [float(box.get(key)) for key in ("x", "y", "width", "height")] for box in drawing.iter(f"{SVG}rect")
    ]
    assert len(boxes) == 2 * count + 2
    for index, (x, y, width, height) in enumerate(boxes):
        assert x + width <= float(drawing.get("width"))
        assert y + height <= float(drawing.get("height"))
        assert not any(
            x < a + c and a < x + width and y < b + d and b < y + height for a, b, c, d in boxes[:index]
        )
