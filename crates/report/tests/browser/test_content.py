"""The page says what the files say."""

import json
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from playwright.sync_api import expect

from reports import HOSTILE, QUESTION, Visit, rows

EXAMPLE = Path(__file__).resolve().parents[4] / "example"


def test_the_verdict_comes_first_and_the_workings_last_and_folded(visit: Visit) -> None:
    page, folder = visit("example")
    attributes = json.loads((folder / "fit.json").read_text())["attributes"]
    first, last = page.locator("section").first, page.locator("section").last
    expect(first).to_contain_text(
        f"4 communities in a network of 90 nodes, 255 links and {attributes}"
    )
    expect(first).to_contain_text("Both the links and the attributes")
    expect(last.locator("#convergence, #settings, #choices")).to_have_count(3)
    expect(last.locator("details[open]")).to_have_count(0)


def test_a_node_has_its_values_and_neighbours(visit: Visit) -> None:
    page, _ = visit("example")
    page.fill("#query", "p14")
    expect(page.locator("#node h3")).to_have_text("P14")
    own = next(row for row in rows(EXAMPLE / "people.csv") if row["id"] == "P14")
    for value in (own["site"], own["years"], *own["skills"].split(";")):
        expect(page.locator("#node .values")).to_contain_text(value)
    pairs = [set(row.values()) for row in rows(EXAMPLE / "links.csv")]
    neighbours = {other for pair in pairs if "P14" in pair for other in pair - {"P14"}}
    assert set(page.locator("#node .chips a").all_inner_texts()) == neighbours
    expect(page.locator("#marks .neighbour")).to_have_count(len(neighbours))


def test_a_card_lists_every_member_and_ranks_its_ties(visit: Visit) -> None:
    page, folder = visit("example")
    placed = {row["node"]: row["community"] for row in rows(folder / "communities.csv")}
    page.click("#community-1 .members summary")
    members = page.locator("#community-1 .members a")
    expect(members).to_have_count(30)
    assert {placed[node] for node in members.all_inner_texts()} == {"1"}

    pairs = [[placed[end] for end in row.values()] for row in rows(EXAMPLE / "links.csv")]
    ends = Counter(b for pair in pairs for a, b in (pair, pair[::-1]) if a == "1")
    share = {other: f"{count / ends.total():.0%}" for other, count in ends.items()}
    ranked = sorted(ends.keys() - {"1"}, key=lambda other: (-ends[other], other))
    ties = [f"Community {other}{share[other]}" for other in ranked]
    assert page.locator("#community-1 .ties li").all_text_contents() == ties
    page.hover(".blocks td")
    expect(page.locator(".readout")).to_contain_text(f"Inside Community 1: {share['1']}")


def test_a_community_has_one_name_and_its_level_its_own_evidence(visit: Visit) -> None:
    page, folder = visit("nested", "#level-2")
    expect(page.locator("#level .card").first).to_contain_text("Level 2 group 1")
    page.click("a[href='#level-1']")
    titles = page.locator(".card h3", has_text="Community 1 ").all_text_contents()
    assert len(titles) == 2 and len(set(titles)) == 1
    evidence = json.loads((folder / "fit.json").read_text())["levels"][0]["log_evidence"]
    expect(page.locator("#convergence")).to_contain_text(f"{evidence:,.1f}")
    expect(page.locator("#convergence")).not_to_contain_text("objective")


def test_layers_signs_and_directions_are_shown_apart(visit: Visit) -> None:
    page, folder = visit("layered", "#node-n0")
    placed = {row["node"]: row["community"] for row in rows(folder / "communities.csv")}
    first, second = placed["n0"], placed["n12"]
    asks = page.locator("#layers tr", has_text="asks")
    expect(asks).to_contain_text("disassortative")
    expect(asks).to_contain_text(f"{first} → {second}")
    asked = page.locator("#node h5:has-text('asks: Points to') + div a").all_inner_texts()
    assert set(asked) == {"n14", "n21"}
    expect(page.locator("#node")).to_contain_text("likes: Negative links to 4 nodes")
    expect(page.locator("#marks .negative")).to_have_count(4)
    page.get_by_role("button", name="asks").click()
    page.locator(".blocks td").nth(3 * (int(first) - 1) + int(second) - 1).hover()
    expect(page.locator(".readout")).to_contain_text(f"{first} → Community {second}: 100%")


def test_users_text_stays_text_and_whole(visit: Visit) -> None:
    page, _ = visit("awkward")
    marks = page.locator(".marks bdi").all_inner_texts()
    assert {f"{QUESTION}=Harbour", f"{QUESTION}=Hill", f"<b>kind={HOSTILE}"} <= set(marks)
    link = page.locator("#community-1 .chips a").first
    name = link.inner_text()
    assert name.startswith(HOSTILE)
    link.click()
    page.reload()
    expect(page.locator("#node h3")).to_have_text(name)
    expect(page.locator("img, #key b, #node b")).to_have_count(0)


def test_the_picture_is_saved_with_its_key(visit: Visit) -> None:
    page, _ = visit("example", "#node-P14")
    with page.expect_download() as saved:
        page.click("#save-svg")
    svg = ElementTree.parse(saved.value.path()).getroot()
    assert "Community 4 (15 nodes): skills=teaching" in "".join(svg.itertext())
    with page.expect_download() as saved:
        page.click("#save-png")
    png = saved.value.path().read_bytes()
    assert png[1:4] == b"PNG" and int.from_bytes(png[20:24]) == 2 * int(svg.attrib["height"])
