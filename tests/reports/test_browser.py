"""The HTML certificate in a real browser, with no network."""

import io
import re
import shutil

import pypdf
import pytest
from playwright.sync_api import sync_playwright

from tests.support.certificates import provisional_limits, recorded, report, squeezed

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(not BROWSER, reason="Chromium is not installed")


@pytest.fixture
def page():
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=BROWSER) as browser:
        yield browser.new_context(offline=True, viewport={"width": 1100, "height": 1400}).new_page()


def test_the_pointer_shows_frequency_level_and_margin_and_nothing_is_fetched(page, failed):
    events = []
    page.on("request", lambda request: events.append(request.url))
    page.on("pageerror", events.append)
    page.on("console", events.append)
    address = (report(failed, "--lang", "pl") / "certificate.html").as_uri()
    page.goto(address)
    plot = page.locator(".plot").first

    def readout_at(megahertz):
        """Found by the axis's own labels, and not by the data that the script uses."""
        low, high = (plot.get_by_text(text, exact=True).bounding_box() for text in ("2520", "2660"))
        left, right = (box["x"] + box["width"] / 2 for box in (low, high))
        page.mouse.move(left + (right - left) * (megahertz - 2520) / 140, low["y"] - 60)
        text = page.locator("#readout").inner_text().replace("−", "-")
        return [float(figure.replace(",", ".")) for figure in re.findall(r"-?\d+,\d+", text)]

    megahertz, *decibels = readout_at(2535)
    assert (megahertz, decibels) == (pytest.approx(2535, abs=0.6), pytest.approx([-40, -5], abs=0.02))
    assert readout_at(2650)[1:] == pytest.approx([46.99, 14.01], abs=0.02)  # 40 dBm/MHz in 5 MHz, against 61
    page.mouse.move(5, 5)
    assert page.locator("#readout").is_hidden()
    assert events == [address]


def test_it_prints_with_its_number_and_marks_on_every_page_and_fits_a_phone(page, tmp_path):
    folder = report(
        recorded(
            tmp_path,
            regulation=provisional_limits(tmp_path),
            report={"number": 'T"17}'},
            customer={"name": "W" * 300},
        )
    )
    page.goto((folder / "certificate.html").as_uri())
    sheets = [
        squeezed(one.extract_text())
        for one in pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    ]
    assert len(sheets) > 2
    for number, text in enumerate(sheets, 1):
        assert all(part in text for part in ('No.T"17}', "PROVISIONAL", f"Page{number}of{len(sheets)}"))
    page.set_viewport_size({"width": 380, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    for cell in ("th", "tbody tr:last-child td"):
        verdict = page.locator(f"#results {cell}").last.bounding_box()
        assert 0 < verdict["x"] < verdict["x"] + verdict["width"] <= 380
