"""The sample instances, and the folder that holds them and the app."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from ptsched.formats.read import load
from ptsched.formats.table import Choices
from ptsched.instance import Instance

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the app inside the package. In a checkout it lies beside it.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
DEFAULT = "few-tiny"


class Sample(NamedTuple):
    title: str
    about: str
    instance: Instance


@cache
def samples() -> dict[str, Sample]:
    """By file name, the default first. Shared links name a sample, so its jobs never change."""
    paths = sorted((APP_FOLDER / "sample_instances").glob("*.csv"))
    found = {}
    for path in sorted(paths, key=lambda path: path.stem != DEFAULT):
        reading = load(path, Choices())
        title, about = (reading.table.stated[key].text for key in ("title", "about"))
        found[path.stem] = Sample(title, about, reading.instance)
    return found
