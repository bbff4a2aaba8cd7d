"""The dashboard, served by Voilà on this machine alone."""

import errno
import json
import os
import socket
import sys
import tempfile
import threading
import time
import webbrowser
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import nbformat
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado.routing import HostMatches, Rule
from tornado.web import ErrorHandler
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from ..support.errors import InputError

_KERNEL = "pwexplore"
_ADDRESS, _PORTS = "127.0.0.1", range(8866, 8916)
_LOADING_TIME = 120  # the seconds that a page has to connect to its kernel
_FOREIGN = r"(?!(localhost|127\.0\.0\.1|\[::1\])$).*"
_CELL = "import pwexplore as pw\nfrom pwexplore.widgets.warm_up import warm_up\nwarm_up()\npw.explorer()"
# Rarer garbage collections take a quarter off the time to a result. Quicker turns between threads send it sooner.
_LAUNCH = (
    "import gc, sys; gc.set_threshold(50_000); sys.setswitchinterval(0.0005); "
    "from ipykernel import kernelapp; kernelapp.launch_new_instance()"
)
# Voilà's own page, less its two requests for an icon font, which stall a machine that has no network.
_TEMPLATE = """{%- extends 'voila/templates/lab/index.html.j2' -%}
{%- block notebook_css -%}
{% for line in super().splitlines() if not line.strip().startswith('<link rel="stylesheet" href="https:') %}
{{- line | safe }}
{% endfor %}
{%- endblock notebook_css -%}
"""


class _Kernels(AsyncMappingKernelManager):
    """Ends the kernels that no page is connected to, but waits for a page that is still loading."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._spare = ""  # the kernel that the next page gets
        self._waits_until: dict[str, float] = {}

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        kernel: str = await super().start_kernel(**options)
        self._waits_until[kernel] = time.monotonic() + _LOADING_TIME
        if options.get("env", {}).get("VOILA_PREHEAT") == "True":
            self._spare = kernel
        return kernel

    def expect_page(self) -> None:
        """Voilà keeps the spare kernel, but hands it out as one that has long been idle."""
        if self._spare in self._waits_until:
            self._waits_until[self._spare] = time.monotonic() + _LOADING_TIME

    def notify_connect(self, kernel_id: str) -> None:
        super().notify_connect(kernel_id)
        self._waits_until.pop(kernel_id, None)

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        if time.monotonic() > self._waits_until.get(kernel_id, 0):
            await super().cull_kernel_if_idle(kernel_id)


class _Page(TornadoVoilaHandler):
    async def prepare(self, **options: Any) -> None:
        await super().prepare(**options)
        # Reading the token sets the cookie without which a page that closes may not end its kernel.
        _ = self.xsrf_token
        self.kernel_manager.expect_page()


class _Server(Voila):
    def init_handlers(self) -> list[Any]:
        # A foreign Host header is how another web site would reach this port.
        rules: list[Any] = [Rule(HostMatches(_FOREIGN), ErrorHandler, {"status_code": 403})]
        for path, handler, *options in super().init_handlers():
            rules.append((path, _Page if handler is TornadoVoilaHandler else handler, *options))
        return rules

    @property
    def display_url(self) -> str:
        return f"http://{_ADDRESS}:{self.port}/" + (f"?{urlencode({'token': self.token})}" if self.token else "")

    def launch_browser(self) -> None:
        """Voilà would always open a temporary file, which the browser of a snap or of WSL cannot read."""
        address = self.display_url
        if self.token:
            # Other users can read a browser's command line, but no file in this folder.
            page = Path(self.connection_dir, "open.html")
            page.write_text(f'<meta http-equiv="refresh" content="0;url={address}">')
            address = page.as_uri()
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()


def serve(port: int | None, browser: bool, theme: str, token: str | None = None) -> None:
    """A port that was asked for is used or refused; the default moves on to a free one."""
    if port is not None and not 0 < port < 65536:
        raise InputError("The port must be from 1 to 65535.")
    if token is not None and not token.strip():
        raise InputError("The token is empty, and would let everyone in. Give --token alone for a random one.")
    port = _free_port(port)
    config = Config()
    config.VoilaConfiguration.update(template="offline", theme=theme, preheat_kernel=True, default_pool_size=1)
    config.VoilaConfiguration.multi_kernel_manager_class = _Kernels
    config.MappingKernelManager.update(cull_idle_timeout=20, cull_interval=5, cull_busy=True)
    config.VoilaKernelManager.fill_delay = 3  # seconds, so that the next kernel does not slow the page that is loading
    config.Voila.update(ip=_ADDRESS, port=port, port_retries=0, open_browser=browser, token=token)
    config.Voila.tornado_settings = {"allow_remote_access": False}
    with tempfile.TemporaryDirectory(prefix="pwexplore-") as folder:
        _install_kernel_and_template(Path(folder, "data"))
        notebook = Path(folder, "page", "pwexplore.ipynb")
        notebook.parent.mkdir()
        metadata = {
            "title": "pwexplore",
            "kernelspec": {"name": _KERNEL, "display_name": _KERNEL, "language": "python"},
        }
        nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(_CELL)], metadata=metadata), notebook)
        _Server.launch_instance([str(notebook)], config=config)


def _free_port(wanted: int | None) -> int:
    for port in _PORTS if wanted is None else [wanted]:
        try:
            socket.create_server((_ADDRESS, port)).close()
            return port
        except OSError as error:
            cause = "is in use" if error.errno == errno.EADDRINUSE else "is not open to this user"
    raise InputError(f"The port {port} {cause}. Choose another with --port.")


def _install_kernel_and_template(data: Path) -> None:
    """A kernel of its own, because the user's "python3" kernel may belong to another environment."""
    command = [sys.executable, "-P", "-c", _LAUNCH, "-f", "{connection_file}", "--HistoryManager.enabled=False"]
    kernel = {"argv": command, "display_name": _KERNEL, "language": "python", "env": {"PWEXPLORE_OWN_KERNEL": "1"}}
    files = {
        f"kernels/{_KERNEL}/kernel.json": json.dumps(kernel),
        "voila/templates/offline/conf.json": json.dumps({"base_template": "lab"}),
        "voila/templates/offline/index.html.j2": _TEMPLATE,
    }
    for name, text in files.items():
        (data / name).parent.mkdir(parents=True, exist_ok=True)
        (data / name).write_text(text)
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [str(data), os.environ.get("JUPYTER_PATH")]))
