"""Finds the tables that LALSimulation has installed."""

import importlib.util
import os
import sys
from pathlib import Path

from ._values import Text

PREFIX = "LALSimNeutronStarEOS_"


def folders() -> list[Path]:
    """Those of LAL_DATA_PATH, of conda and Debian, and of the wheel of LALSuite."""
    found = [Path(each) for each in os.environ.get("LAL_DATA_PATH", "").split(os.pathsep) if each]
    if module := importlib.util.find_spec("lalsimulation"):
        package = Path(module.origin or "").parent
        found += [package.parent / "lalapps/data", *[each / "share/lalsimulation" for each in package.parents]]
    return [*found, Path(sys.prefix, "share/lalsimulation")]


def installed() -> dict[str, Path]:
    """By their names, in capitals."""
    paths = [path for folder in reversed(folders()) for path in sorted(folder.glob(f"{PREFIX}*.dat"))]
    return {path.stem.removeprefix(PREFIX).upper(): path for path in paths}


#: What ``installed`` last gave, for each value of LAL_DATA_PATH. To list the folders takes longer than to read a table.
_listed: dict[str | None, dict[str, Path]] = {}


def find(name: str) -> Path | None:
    """The table with this name, in capitals."""
    data_path = os.environ.get("LAL_DATA_PATH")
    if (path := _listed.get(data_path, {}).get(name)) and path.exists():
        return path
    _listed[data_path] = installed()
    return _listed[data_path].get(name)


def resolve(name: Text) -> Path:
    """A file in the working folder or among the tables. Its path is whole, so it is never taken for a model."""
    here = Path(name)
    places = [] if here.exists() else [folder / name for folder in folders()]
    return next((path for path in places if path.exists()), here).absolute()


def lacking(name: str) -> str:
    if names := ", ".join(installed()):
        return f"LALSimulation has no table {name!r}. It has {names}."
    return (
        f"{name!r} is one of LALSimulation's tables, and none was found. Install them with 'conda install -c "
        "conda-forge lalsimulation-data', or set LAL_DATA_PATH to their folder."
    )
