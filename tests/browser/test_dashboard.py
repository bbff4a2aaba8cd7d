"""The running dashboard, driven in Chromium with outside requests blocked."""

import json

import pytest
from driver import button, download, field, new_page, panel, upload
from playwright.sync_api import expect

FITS = "[...document.querySelectorAll('html, body, .pw, .pw-panel')].every(e => e.scrollWidth <= e.clientWidth + 1)"
FIT = b"eft: SMEFT\nbasis: Warsaw\nvalues: {phiD: 1e-6, G: 1e-6}"


def test_from_helicities_to_the_bound_on_one_screen(page):
    scale = panel(page, "scale")
    expect(scale).to_be_in_viewport(ratio=1)
    assert scale.evaluate("e => e.scrollHeight <= e.clientHeight")
    field(page, "Helicities").fill("")
    field(page, "Helicities").press_sequentially("-1/2 0 0 0 1/2", delay=20)
    expect(field(page, "Derivatives")).to_have_value("1")
    expect(field(page, "Helicities")).to_have_value("-1/2 0 0 0 1/2")
    expect(field(page, "Helicities")).to_be_focused()
    button(page, "Particle 2").click()
    button(page, "Particle 3").press("Enter")
    expect(scale).to_contain_text("In your channel, 2 and 3")
    expect(button(page, "Particle 3")).to_be_focused()
    expect(panel(page, "subspaces")).to_contain_text("1024π3")

    panel(page, "orthogonalize").get_by_role("button", name="J = 1").press("Enter")
    expect(panel(page, "orthogonalize").get_by_role("button", name="J = 1")).to_be_focused()
    button(page, "Use wave 1").click()
    expect(scale.locator("tr", has_text="your channel")).to_contain_text(["2 and 3 your channelJ = 1s324576π4"])
    expect(scale.locator("tr", has_text="your channel")).to_have_count(1)
    expect(scale.locator(".pw-figure")).to_be_in_viewport(ratio=1)

    curve = scale.locator(".pw-curve[data-tip*='your channel'] .pw-reach")
    on_screen = "e.getPointAtLength(0.9 * e.getTotalLength()).matrixTransform(e.getScreenCTM())"
    point = curve.evaluate(f"e => ({{x: {on_screen}.x, y: {on_screen}.y}})")
    page.mouse.move(point["x"], point["y"])
    expect(scale.locator(".pw-tip")).to_have_text("(2, 3), J = 1 (your channel, and 1 more)")

    field(page, "Amplitude").fill("<14>[45")
    expect(panel(page, "process").get_by_role("alert")).to_contain_text("position 8")
    expect(scale.locator(".pw-body")).to_have_css("opacity", "0.4")


def test_orthogonalizing_changes_the_parts_and_nothing_else(page):
    steps, box, facts = panel(page, "orthogonalize"), field(page, "Amplitude"), panel(page, "scale").locator("dd")
    expect(steps.locator(".pw-stack > span")).to_have_count(3)
    expect(steps.locator(".pw-cross").first).to_be_visible()
    field(page, "Helicities").fill("-1/2 0 0 0 1/2")
    expect(box).to_have_value("<13>[35] + 4 <14>[45]")
    for method, share in (("gram-schmidt", "72.3%"), ("subchannel", "84.7%"), ("eigen", "84.7%")):
        field(page, "Method").select_option(method)
        expect(steps.locator(".pw-stack")).to_contain_text(share)
        expect(steps.locator(".pw-total")).to_have_text(["59s36144π3total"] * 2)
        expect(steps.locator(".pw-conclusion")).to_contain_text("Λ≥0.1354")
        expect(facts.nth(1)).to_contain_text("Λ≥0.1354")
    widths = steps.locator(".pw-stack > span").evaluate_all("all => all.map(e => e.getBoundingClientRect().width)")
    assert widths[0] / sum(widths) == pytest.approx(50 / 59, abs=0.005)

    field(page, "Incoming pair").select_option("2 4")
    expect(panel(page, "scale")).to_contain_text("In your channel, 2 and 4")
    expect(facts.first).to_contain_text("Λ≥0.1476")
    expect(box).to_have_value("<13>[35] + 4 <14>[45]")
    assert b"your channel" in download(page, button(panel(page, "scale"), "SVG"))

    box.fill("")
    expect(box).to_have_attribute("placeholder", "<13>[35] + 4 <14>[45]")
    box.press_sequentially("<13>[35]", delay=20)
    expect(facts.first).to_contain_text("Λ≥0.09705")
    expect(box).to_have_value("<13>[35]")


def test_identical_particles_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    field(page, "Names of the legs").press_sequentially("S S S S S", delay=20)
    expect(panel(page, "scale")).to_contain_text("sums to zero")
    field(page, "Derivatives").select_option("4")
    field(page, "Names of the legs").fill("A B S S S")
    expect(panel(page, "subspaces")).to_contain_text("admit 4 of the 16 waves")
    expect(panel(page, "orthogonalize")).to_contain_text("l! = 6")
    assert page.evaluate(FITS)
    field(page, "Helicities").fill("1 1 -1 -1")
    expect(field(page, "Derivatives")).to_have_value("0")
    expect(panel(page, "process")).to_contain_text("The names A B S S S were taken out")


def test_a_reload_keeps_the_work_and_back_undoes_a_change(page):
    field(page, "Derivatives").select_option("4")
    expect(panel(page, "subspaces")).to_contain_text("7 waves")
    button(page, "Operators").click()
    page.get_by_role("button", name="phiD H⁴D²").click()
    expect(panel(page, "waves")).to_contain_text("s264π2")
    before = page.url
    field(page, "Coefficient").fill("2 +")
    expect(page.get_by_role("alert")).to_contain_text("Syntax error")
    expect(page).not_to_have_url(before)

    page.reload()
    expect(field(page, "Coefficient")).to_have_value("2 +")
    page.go_back()
    expect(field(page, "Coefficient")).to_have_value("1")
    expect(panel(page, "waves")).to_contain_text("s264π2")
    for _ in range(3):
        page.go_back()
    expect(field(page, "Derivatives")).to_have_value("2")
    page.go_forward()
    expect(field(page, "Derivatives")).to_have_value("4")


def test_a_state_too_large_for_an_address_survives_a_reload(page, browser):
    names = [f"ledq_{k // 27 + 1}{k // 9 % 3 + 1}{k // 3 % 3 + 1}{k % 3 + 1}" for k in range(81)]
    names += [name.replace("ledq", other) for other in ("quqd1", "quqd8", "lequ1", "lequ3") for name in names]
    values = {name: {"Re": 1e-8 * (k + 2) ** 0.5, "Im": 1e-8 * (k + 2) ** 0.3} for k, name in enumerate(names)}
    button(page, "Operators").click()
    upload(
        page,
        button(page, "Upload WCxf"),
        "big.json",
        json.dumps({"eft": "SMEFT", "basis": "Warsaw", "values": values}).encode(),
    )
    expect(panel(page, "bounds")).to_contain_text("The bound is reached at")
    assert page.url.endswith("?large=1")
    page.reload()
    expect(panel(page, "terms")).to_contain_text("405 values")
    other = new_page(browser)
    other.goto(page.url)
    expect(other.get_by_role("alert")).to_contain_text("too large")
    other.close(run_before_unload=True)


def test_catalogue_upload_and_downloads(page):
    button(page, "Operators").click()
    bounds, terms = panel(page, "bounds"), panel(page, "terms")
    field(page, "Search the catalogue").fill("dimension 7 psi2H3D")
    expect(terms.get_by_role("button", name="phiBox")).to_have_count(0)
    terms.get_by_role("button", name="LeHD ψ").click()
    expect(panel(page, "waves")).to_contain_text("21s332768π4")
    button(page, "Gauge components of wave 1").press("Enter")
    expect(panel(page, "waves")).to_contain_text("Gauge indices")
    expect(button(page, "Gauge components of wave 1")).to_be_focused()
    for label, start in {
        "PDF": b"%PDF",
        "SVG": b"<?xml",
        "PNG": b"\x89PNG",
        "LaTeX": b"% The",
        "CSV": b"incoming",
    }.items():
        assert download(page, button(bounds, label)).startswith(start)
    button(page, "Inequalities").click()
    assert b"double strength(" in download(page, button(panel(page, "inequalities"), "C"))

    upload(page, button(page, "Upload WCxf"), "wet.yaml", b"eft: WET\nbasis: flavio\nvalues: {}")
    expect(terms.get_by_role("alert")).to_contain_text("low-energy")
    upload(page, button(page, "Upload WCxf"), "huge.yaml", b" " * 12_000_000)
    expect(terms.get_by_role("alert")).to_contain_text("above the limit")
    upload(page, button(page, "Upload WCxf"), "<b>.yaml", FIT)
    expect(bounds).to_contain_text("Left out: G")
    expect(page.get_by_role("alert")).to_have_count(0)
    assert json.loads(download(page, button(bounds, "JSON")))["rows"][0]["strength"] == "s**2/(64*pi**2)"

    button(page, "Two coefficients").click()
    button(page, "Name another pair").click()
    expect(panel(page, "region")).to_contain_text("6.283")
    page.get_by_role("slider").press("ArrowRight")
    expect(panel(page, "region")).to_contain_text("5.193")


def test_a_table_of_limits(page):
    button(page, "Limits").click()
    limits = panel(page, "validity")
    expect(limits).to_contain_text("This is an example")
    upload(page, limits.get_by_role("button", name="Upload"), "limits.csv", "name;limit\n<b>FT0;0,12".encode("utf-16"))
    expect(limits.get_by_role("alert")).to_contain_text("<b>FT0")
    field(page, "Table of limits").fill("name;obs;exp\nFT0;0,12;0,2")
    field(page, "Column").select_option("obs")
    expect(limits).to_contain_text("Unitarity first fails above √s = 2.367 TeV")
    field(page, "Unitarity asks").select_option("1.0")
    expect(limits).to_contain_text("Unitarity first fails above √s = 2.815 TeV")
    assert json.loads(download(page, button(limits, "JSON")))["a_max"] == 1


def test_a_file_and_a_link_restore_the_state(page):
    field(page, "Example from the paper").select_option("O₂, incoming HH (section 5.2)")
    expect(panel(page, "example")).to_contain_text("s4737280π6")
    saved = download(page, button(page, "Save"))
    button(page, "Link").click()
    link = field(page, "Link to this state").input_value()

    page.goto(link[:-20])
    expect(page.get_by_role("alert")).to_contain_text("damaged or cut short")
    upload(page, button(page, "Open"), "state.json", saved[:-9])
    expect(page.get_by_role("alert")).to_contain_text("That file was not opened")
    expect(field(page, "Helicities")).to_have_value("0 0 0 0 0")
    upload(page, button(page, "Open"), "state.json", saved)
    expect(panel(page, "example")).to_contain_text("737280")

    page.goto("about:blank")
    page.goto(link)
    expect(field(page, "Helicities")).to_have_value("-1/2 0 0 0 0 1/2")
    assert download(page, button(page, "Save")) == saved


def test_long_work_can_be_cancelled_and_the_page_stays_alive(page):
    subspaces = panel(page, "subspaces")
    button(page, "Add a particle").click()
    expect(panel(page, "process")).to_contain_text("2 → 4")
    field(page, "Derivatives").select_option("10")
    expect(panel(page, "process").get_by_role("alert")).to_contain_text("above the limit")
    expect(field(page, "Derivatives")).to_have_value("0")
    field(page, "Derivatives").select_option("8")
    button(subspaces, "Cancel").click(delay=500)
    expect(subspaces).to_contain_text("Cancelled")
    expect(subspaces.locator(".pw-body")).to_have_css("opacity", "0.4")
    field(page, "Derivatives").select_option("4")
    expect(subspaces).to_contain_text("22 waves")
    expect(subspaces.locator(".pw-body")).to_have_css("opacity", "1")
    button(subspaces, "Next waves").press("Enter")
    expect(subspaces).to_contain_text("waves 7–12 of 22")
    expect(button(subspaces, "Next waves")).to_be_focused()


def test_the_atlas_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate(FITS)
    button(page, "Atlas").click()
    field(page, "Class").select_option("class 19")
    expect(panel(page, "atlas")).to_contain_text("operators so far")
    field(page, "Search the atlas").fill("top dipole dimension 6")
    button(page, "uG_33").press("Enter")
    expect(field(page, "Operator")).to_have_value("uG_33")
    expect(button(page, "Operators")).to_be_focused()
    expect(panel(page, "bounds")).to_contain_text("Lower bound on the scale")
    assert page.evaluate(FITS)
