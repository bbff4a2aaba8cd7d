import sys

import pytest
from driver import chromium, new_page, panel, server
from playwright.sync_api import expect

expect.set_options(timeout=40_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def address():
    with server([sys.executable, "-m", "pwexplore", "--no-browser", "--port", "{port}"]) as url:
        yield url


@pytest.fixture
def page(browser, address):
    page, faults = new_page(browser), []
    page.on("pageerror", lambda error: faults.append(error))
    page.goto(address)
    expect(panel(page, "scale").locator(".pw-figure")).to_be_visible()
    yield page
    assert (page.outside, faults) == ([], [])
    assert "Traceback" not in page.content()
    page.close(run_before_unload=True)
