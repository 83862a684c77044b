"""Finds Node, and the JavaScript that it is to run."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from ._errors import NodeError

OLDEST_NODE = 20
INSTALL = (
    f"Install Node.js {OLDEST_NODE} or later, from https://nodejs.org or with 'conda install -c conda-forge nodejs'. "
    "If it is installed elsewhere, set HARTLE_NODE to its path."
)


def node() -> str:
    name = os.environ.get("HARTLE_NODE") or "node"
    path = shutil.which(name)
    if path is None:
        raise NodeError(f"Hartle computes in Node.js, but {name!r} was not found. {INSTALL}")
    return path


def require_recent(path: str) -> None:
    """Called once Node has failed to start, to see whether its age is the cause."""
    version = subprocess.run([path, "--version"], capture_output=True, text=True, timeout=30).stdout.strip()
    major = re.match(r"v(\d+)\.", version)
    if major and int(major[1]) < OLDEST_NODE:
        raise NodeError(f"{path} is Node.js {version}, which is too old. {INSTALL}")


def script() -> str:
    """The copy that was built into this package, or else the one beside the ``hartle`` command."""
    folders = [Path(__file__).parent / "_node"]
    if command := shutil.which("hartle"):
        # npm links the command on Unix, and writes a batch file beside node_modules on Windows.
        folders += [Path(command).resolve().parent, Path(command).parent / "node_modules/hartle/dist/bin"]
    for folder in folders:
        if (folder / "bridge.js").is_file():
            return str(folder / "bridge.js")
    raise NodeError(
        "this package was installed without Hartle's JavaScript. Run 'npm ci' in the checkout and then "
        "'pip install ./python', or put the hartle command on the PATH."
    )
