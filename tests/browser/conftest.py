import pytest
from driver import chromium
from playwright.sync_api import expect

expect.set_options(timeout=40_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running
