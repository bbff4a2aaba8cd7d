"""Servers on loopback, and headless Chromium with every outside request blocked."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def server(command, cwd=None, prepare=None, environment=None):
    """Run a command, with `{port}` filled in, and give its address once it listens. `prepare` runs before it."""
    port = free_port()
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryFile("w+") as log:
        own = {name: f"{home}/{name}" for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")}
        own |= environment or {}
        if prepare:
            subprocess.run(prepare, env=os.environ | own, check=True)
        arguments = [part.replace("{port}", str(port)) for part in command]
        process = subprocess.Popen(arguments, cwd=cwd or home, env=os.environ | own, stdout=log, stderr=log)
        try:
            for _ in range(600):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0 or process.poll() is not None:
                        break
                time.sleep(0.1)
            if process.poll() is not None:
                log.seek(0)
                raise RuntimeError(log.read())
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:  # JupyterLab can wait for ever on an idle thread of its own
                process.kill()
                process.wait()


def jupyterlab():
    """The command for `server`. Its token is "test"."""
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port={port}"]
    command += ["--IdentityProvider.token=test", "--LabApp.news_url=None", "--LabApp.expose_app_in_browser=True"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    return [*command, "--LabApp.extension_manager=readonly"]


def run_all_cells(page):
    page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'")
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")


@contextmanager
def chromium():
    """The Chromium on the PATH or, failing that, the one from `playwright install chromium`."""
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield browser
        browser.close()


def new_page(browser, width=1440):
    """A page whose `outside` lists the requests that it was refused."""
    page = browser.new_page(viewport={"width": width, "height": 900})
    page.set_default_timeout(60_000)
    page.outside = []

    def refuse(route):
        page.outside.append(route.request.url)
        route.abort()

    page.route(lambda url: url.startswith("http") and not url.startswith("http://127.0.0.1:"), refuse)
    return page


def panel(page, name):
    return page.locator(f".pw-panel-{name}")


def field(scope, label):
    return scope.get_by_label(label, exact=True).locator("visible=true")


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def download(page, target):
    with page.expect_download() as pending:
        target.click()
    return Path(pending.value.path()).read_bytes()


def upload(page, target, name, content):
    with page.expect_file_chooser() as chooser:
        target.click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})
