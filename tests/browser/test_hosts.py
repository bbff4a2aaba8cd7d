"""The `pwexplore` server and the `binder/` set-up: whom they answer, and that they free their kernels."""

import http.client
import shutil
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

from driver import button, field, jupyterlab, new_page, panel, run_all_cells, server
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]


def wait_for(condition, seconds):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.3)
    assert condition()


def kernel_of(page):
    expect(panel(page, "scale").locator(".pw-figure")).to_be_visible()
    return page.evaluate("JSON.parse(document.getElementById('jupyter-config-data').textContent).kernelId")


def check_that_kernels_end(browser, address, is_alive):
    page = new_page(browser)
    page.goto(address)
    first = kernel_of(page)
    assert is_alive(first)
    page.reload()
    second = kernel_of(page)
    wait_for(lambda: not is_alive(first), 12)  # sooner than any idle kernel is ended
    # This tab goes without a word to the server, as when a laptop is shut.
    page.evaluate("navigator.sendBeacon = () => true")
    page.close()
    return second


def test_the_local_server(browser, tmp_path):
    opened = tmp_path / "opened"
    recorder = f"{sys.executable} -c \"import sys; open(r'{opened}', 'w').write(sys.argv[1])\" %s"
    command = [sys.executable, "-m", "pwexplore", "--port", "{port}"]
    with server(command, environment={"BROWSER": recorder}) as url:

        def status(path, host=None):
            connection = http.client.HTTPConnection(urlsplit(url).netloc)
            connection.request("GET", path, headers={"Host": host} if host else {})
            return connection.getresponse().status

        def is_alive(kernel):
            return status(f"/api/kernels/{kernel}") == 200

        wait_for(lambda: opened.exists() and opened.read_text() == url + "/", 20)
        for host in ("rebound.test", "localhost.rebound.test:80", "127.0.0.1.rebound.test"):
            assert {status(path, host) for path in ("/", "/voila/static/voila.js", "/api/kernels/a-b-c-d-e")} == {403}
        closed = check_that_kernels_end(browser, url, is_alive)
        wait_for(lambda: not is_alive(closed), 50)


def test_a_token_keeps_other_users_out(browser, tmp_path):
    opened = tmp_path / "opened"
    recorder = f"{sys.executable} -c \"import sys; open(r'{opened}', 'w').write(sys.argv[1])\" %s"
    command = [sys.executable, "-m", "pwexplore", "--token", "--port", "{port}"]
    with server(command, environment={"BROWSER": recorder}) as url:
        wait_for(lambda: opened.exists() and opened.read_text().startswith("file:"), 20)
        owner, other = new_page(browser), new_page(browser)
        owner.goto(opened.read_text())
        field(owner, "Derivatives").select_option("4")
        expect(panel(owner, "subspaces")).to_contain_text("7 waves")
        assert "token" not in owner.url
        owner.reload()
        kernel = kernel_of(owner)
        for query in ("", "?token=wrong"):
            assert "/login" in other.request.get(f"{url}/{query}").url
            assert other.request.get(f"{url}/api/kernels/{kernel}{query}").status == 403
        assert owner.request.get(f"{url}/api/kernels/{kernel}").ok
        owner.close()
        other.close()


def test_the_binder_set_up_and_jupyterlab(browser, tmp_path):
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    command = [*jupyterlab(), "--ServerApp.base_url=/user/student/"]
    with server(command, cwd=tmp_path, prepare=["bash", ROOT / "binder" / "postBuild"]) as origin:
        url, page = f"{origin}/user/student", new_page(browser)

        def is_alive(kernel):
            return page.request.get(f"{url}/api/kernels/{kernel}?token=test").ok

        dashboard = f"{url}/voila/render/notebooks/dashboard.ipynb?token=test"
        closed = check_that_kernels_end(browser, dashboard, is_alive)

        page.goto(dashboard)
        field(page, "Derivatives").select_option("4")
        expect(panel(page, "subspaces")).to_contain_text("7 waves")
        page.reload()
        expect(panel(page, "subspaces")).to_contain_text("7 waves")
        button(page, "Link").click()
        link = field(page, "Link to this state").input_value()
        assert link.startswith(f"{origin}/hub/user-redirect/voila/render/notebooks/dashboard.ipynb?state=")

        page.goto(f"{url}/lab/tree/notebooks/dashboard.ipynb")
        run_all_cells(page)
        field(page, "Derivatives").select_option("4")
        expect(panel(page, "subspaces")).to_contain_text("7 waves")
        button(page, "Link").click()
        assert field(page, "Link to this state").input_value().startswith('pw.explorer(state="?state=')
        assert "state=" not in page.url
        wait_for(lambda: not is_alive(closed), 80)
        page.close()
