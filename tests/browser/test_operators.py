"""The paths of the Operators view, in Chromium."""

from driver import button, field, panel, upload
from playwright.sync_api import expect

FIT = b"eft: SMEFT\nbasis: Warsaw\nvalues: {%b: 1e-6}"


def test_a_handed_over_amplitude_stays_and_files_replace_each_other(page):
    field(page, "Helicities").fill("-1/2 0 0 0 1/2")
    expect(field(page, "Derivatives")).to_have_value("1")
    field(page, "Amplitude").fill("<13>[35]")
    button(page, "Open in Operators").click()
    button(page, "+ Amplitude").click()
    amplitudes = field(page, "Contact amplitude")
    expect(amplitudes).to_have_count(2)
    expect(amplitudes.first).to_have_value("<13>[35]")

    upload(page, button(page, "Open"), "first.yaml", FIT % b"phiD")
    expect(panel(page, "bounds")).to_contain_text("5.013")
    upload(page, page.locator("[data-key=wcxf]"), "second.yaml", FIT % b"phiBox")
    expect(panel(page, "bounds")).to_contain_text("2.894")
    expect(panel(page, "terms")).not_to_contain_text("first.yaml")
    upload(page, button(page, "+ File"), "third.yaml", FIT % b"phiW")
    expect(panel(page, "terms").locator("b")).to_have_text(["second.yaml", "third.yaml"])
    expect(amplitudes.first).to_have_value("<13>[35]")


def test_from_the_example_to_a_limit_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    bounds = panel(page, "bounds")
    button(page, "Operators").click()
    expect(bounds.locator(".pw-facts")).to_be_in_viewport(ratio=1)
    assert bounds.bounding_box()["y"] < panel(page, "terms").bounding_box()["y"]
    field(page, "Unit").select_option("GeV")
    expect(bounds.locator(".pw-facts")).to_contain_text("GeV")
    expect(bounds).not_to_contain_text("Λ")
    button(page, "Read them in TeV").click()

    button(page, "Add FT0").click()
    expect(field(page, "Operator")).to_have_count(1)
    field(page, "Your limit on C").fill("[-0.12, 0.11]")
    expect(bounds.locator(".pw-verdict")).to_have_text("Unitarity fails above √s = 2.367 TeV, at C = −0.12 TeV⁻⁴")
    expect(bounds.locator(".pw-figure")).to_contain_text("unitarity violated")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    strongest = panel(page, "waves").get_by_text("strongest", exact=True).bounding_box()
    assert strongest["x"] + strongest["width"] < 390


def test_a_pasted_potential_is_on_every_tab(page):
    button(page, "Operators").click()
    field(page, "Fields of your own").fill("P: scalar su2=2 hypercharge=1/2\nS: real scalar")
    page.get_by_text("Paste a Lagrangian or potential").click()
    field(page, "Lagrangian or potential").fill("l1/2 (H† H)^2 + l2/2 (P† P)^2\n+ l3 (H† H)(P† P) + k S^4")
    button(page, "It is a potential V").click()
    expect(field(page, "Operator")).to_have_count(4)
    expect(field(page, "Coefficient").first).to_have_value("-l1/2")
    assert page.locator(".pw-term").first.bounding_box()["height"] < 45
    expect(panel(page, "inequalities").locator("table")).to_be_visible()
    for tab, name in (("Two coefficients", "region"), ("Floating", "floating")):
        button(page, tab).click()
        expect(panel(page, name)).to_contain_text("8.378")


def test_back_returns_to_the_same_page_of_the_atlas(page):
    atlas = panel(page, "atlas")
    button(page, "Atlas").click()
    expect(atlas).to_contain_text("rows 1–15 of 63")
    atlas.locator("[data-act='page:1']").first.click()
    expect(atlas).to_contain_text("rows 16–30")
    name = atlas.locator("tbody button").first
    chosen, before = name.inner_text(), page.url
    name.click()
    expect(field(page, "Operator")).to_have_value(chosen)
    expect(page).not_to_have_url(before)
    page.go_back()
    expect(atlas).to_be_visible()
    expect(atlas).to_contain_text("rows 16–30")
