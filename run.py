"""Set up an environment in .venv, and then open the dashboard (`run.py`) or run the tests (`run.py test`).

Further arguments go to the `pwexplore` command, or to pytest. `run.py setup` only installs what the tests need.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def python(*arguments: str) -> None:
    """Run the environment's Python as if it were activated, and stop if it fails."""
    path = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    if code := subprocess.call([PYTHON, *arguments], env=os.environ | {"PATH": path}):
        sys.exit(code)


def install(extra: str) -> None:
    stamp = ENVIRONMENT / f"installed{extra}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing pwexplore into .venv. This takes a minute or two, once.", flush=True)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    python("-m", "pip", "install", "--quiet", "--editable", f"{ROOT}{extra}")
    stamp.write_text(wanted)


def apt_install(*packages: str) -> bool:
    """Install Debian's packages where that needs no password, as on a build machine."""
    if not shutil.which("apt-get") or os.geteuid() != 0:
        return False
    subprocess.call(["apt-get", "update", "-qq"])
    command = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]
    return (
        subprocess.call(command, stdout=subprocess.DEVNULL, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}) == 0
    )


def install_chromium() -> None:
    if shutil.which("chromium") or shutil.which("chromium-browser"):
        return
    if not apt_install("chromium", "fonts-dejavu"):
        python("-m", "playwright", "install", "chromium")


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script runs before anything has checked the version)
        sys.exit("pwexplore needs Python 3.11 or later.")
    if arguments[:1] not in (["test"], ["setup"]):
        install("")
        python("-m", "pwexplore", *arguments)
        return
    install("[test]")
    install_chromium()
    if not shutil.which("pdflatex"):
        apt_install("texlive-latex-base")  # without it, the tests of LaTeX tables are skipped
    if arguments[0] == "test":
        os.chdir(ROOT)
        python("-m", "pytest", "-q", "-n", "2", "--dist", "loadfile", *arguments[1:])


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
