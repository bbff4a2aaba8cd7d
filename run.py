"""Set up an environment in .venv, and then open the dashboard (`run.py`) or run the tests (`run.py test`).

Further arguments go to the `pwexplore` command, or to pytest. `run.py setup` only installs what the tests need.
"""

import hashlib
import importlib.util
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


def works(code: str) -> bool:
    """Whether the environment has a Python of its own, and that runs this code."""
    check = f"import sys; assert sys.prefix != sys.base_prefix; {code}"
    try:
        return subprocess.call([PYTHON, "-c", check], stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def make_environment() -> None:
    """Make .venv, or mend one that an earlier try left half-made."""
    if works("import pip.__main__"):
        return
    if not importlib.util.find_spec("ensurepip"):
        sys.exit(
            "This Python cannot make an environment with pip, since it lacks the module ensurepip. "
            "On Debian or Ubuntu, run `sudo apt install python3-venv`, and then run this again."
        )
    # One that only lacks pip may hold packages of the user's, so it is not cleared.
    venv.create(ENVIRONMENT, clear=not works("pass"), with_pip=True, symlinks=os.name != "nt")
    if not works("import pip.__main__"):
        sys.exit(f"The pip in {ENVIRONMENT} is broken. Delete that folder, and run this again.")


def install(extra: str) -> None:
    """A dependency is looked for too, since a stamp outlives the Python that it was made with."""
    stamp = ENVIRONMENT / f"installed{extra}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted and works("import flint"):
        return
    print("Installing pwexplore into .venv. This takes a minute or two, once.", flush=True)
    make_environment()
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
