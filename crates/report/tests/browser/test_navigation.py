"""Back, Forward and the keyboard."""

from playwright.sync_api import Locator, expect

from reports import Visit


def top(element: Locator) -> float:
    return float(element.evaluate("it => it.getBoundingClientRect().top"))


def expect_at_hand(element: Locator) -> None:
    expect(element).to_be_focused()
    expect(element).to_be_in_viewport()


def test_back_and_forward_bring_back_the_view_the_place_and_the_focus(visit: Visit) -> None:
    page, _ = visit("nested")
    parts = page.locator("#community-2").get_by_text("Open its")
    heading = page.locator("#level > div > h3")
    member = page.locator("#level .chips a").first
    community = page.locator("#node p .community").first
    steps = [
        (parts, heading),
        (member, page.locator("#node article")),
        (community, page.locator("#community-2")),
    ]
    places = []
    for link, target in steps:
        link.focus()
        places.append(top(link))
        page.keyboard.press("Enter")
        expect_at_hand(target)
    for (link, _), place in reversed(list(zip(steps, places, strict=True))):
        page.go_back()
        expect_at_hand(link)
        assert abs(top(link) - place) < 2
    expect(page.locator("#level *, #node *, #marks *")).to_have_count(0)
    page.go_forward()
    expect(heading).to_contain_text("parts of Community 2")
    expect_at_hand(member)


def test_back_returns_to_what_was_typed(visit: Visit) -> None:
    page, _ = visit("example")
    page.fill("#query", "P1")
    page.click("#results a[href='#node-P14']")
    page.locator("#node .chips a").first.click()
    expect(page.locator("#node h3")).not_to_have_text("P14")
    page.go_back()
    expect(page.locator("#node h3")).to_have_text("P14")
    page.go_back()
    expect(page.locator("#query")).to_have_value("P1")
    expect(page.locator("#results li")).to_have_count(10)


def test_an_address_opens_a_card_that_was_not_yet_shown(visit: Visit) -> None:
    page, _ = visit("many", "#community-555")
    expect_at_hand(page.locator("#community-555"))
    for address in ("community-601", "parts-9-9", "node-%", "node-nobody"):
        page.evaluate("address => location.hash = address", address)
    expect(page.locator("#search-status")).to_have_text("No node matches.")


def test_the_keyboard_reaches_nodes_folds_and_cells(visit: Visit) -> None:
    page, _ = visit("example")
    page.get_by_role("link", name="Find a node").press("Enter")
    page.keyboard.type("P14\n")
    expect_at_hand(page.locator("#node article"))
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect_at_hand(page.locator("#community-4"))
    page.get_by_role("link", name="other runs").press("Enter")
    expect_at_hand(page.locator("#stability[open] summary"))
    page.get_by_role("link", name="Who links to whom").press("Enter")
    for key in ("Tab", "ArrowRight", "ArrowRight", "ArrowDown"):
        page.keyboard.press(key)
    expect(page.locator(".readout")).to_contain_text("Community 2 and Community 3")
