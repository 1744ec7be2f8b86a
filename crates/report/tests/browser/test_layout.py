"""A narrow window, and paper."""

import io
import re

import pytest
from pdfminer.high_level import extract_text
from playwright.sync_api import expect

from reports import Visit


@pytest.mark.parametrize(
    ("name", "address"),
    [
        ("example", "#node-P14"),
        ("nested", "#parts-1-1"),
        ("many", ""),
        ("layered", ""),
        ("awkward", "#node-%3C"),
    ],
)
def test_a_narrow_window_never_scrolls_sideways(visit: Visit, name: str, address: str) -> None:
    page, _ = visit(name, address)
    page.set_viewport_size({"width": 320, "height": 640})
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    expect(page.locator(".members a").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_large_numbers_leave_a_name_on_one_line(visit: Visit) -> None:
    page, _ = visit("awkward")
    page.set_viewport_size({"width": 320, "height": 640})
    mark = page.locator("#community-1 .marks li", has_text="remuneration")
    expect(mark).to_contain_text("734,568")
    assert mark.locator("bdi").bounding_box()["height"] < 25


def test_paper_has_every_card_and_fold(visit: Visit) -> None:
    page, _ = visit("some")
    paper = extract_text(io.BytesIO(page.pdf()))
    assert len(re.findall(r"3\s+nodes,\s+2%", paper)) == 50
    assert "use_links" in paper
    expect(page.locator("#cards .card")).to_have_count(18)
    expect(page.locator("details[open]")).to_have_count(0)


def test_paper_says_how_many_cards_it_lacks(visit: Visit) -> None:
    page, _ = visit("many")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("#cards .card")).to_have_count(518)
    expect(page.get_by_text("518 of the 600 are shown here")).to_be_visible()
