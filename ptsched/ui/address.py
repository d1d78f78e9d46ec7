"""The instance in the page's address, so that a link or a reload opens the same view.

The format is in docs/formats.md. Links of every version must keep opening.
"""

import base64
import binascii
import secrets
import zlib
from collections.abc import Mapping
from dataclasses import replace

from ptsched.errors import InputError, quoted
from ptsched.formats.read import read
from ptsched.formats.write import instance_csv
from ptsched.generate import Recipe
from ptsched.samples import DEFAULT, samples
from ptsched.ui import cache
from ptsched.ui.sources import Source, from_recipe, from_sample

VERSION = 1
KEYS = ("v", "sample", "generate", "jobs", "kept", "m", "N", "algorithm", "found")
MAX_LINKED_JOBS = 200_000  # a link is opened by a whole class at once
_MAX_TABLE_JOBS = 400
_MAX_TABLE_LETTERS = 4_000
_MAX_TABLE_BYTES = 200_000


def addressed(source: Source) -> Source:
    """With a recipe: its own, else the table itself, else a token for a copy on the server."""
    if source.recipe and len(source.instance) <= MAX_LINKED_JOBS:
        return source
    if len(source.instance) <= _MAX_TABLE_JOBS and not source.schedule:
        text = instance_csv(source.instance).encode()
        packed = base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip("=")
        if len(packed) <= _MAX_TABLE_LETTERS and len(text) < _MAX_TABLE_BYTES:
            return replace(source, recipe={"jobs": packed})
    kept = replace(source, recipe={"kept": secrets.token_urlsafe(16)})
    cache.remember(("kept", kept.recipe["kept"]), replace(kept, upload=None), len(source.instance))
    return kept


def source_at(address: Mapping[str, str]) -> Source:
    if number(address, "v", VERSION) > VERSION:
        raise InputError("it is from a newer ptsched")
    source = _jobs_at(address)
    m = number(address, "m", source.instance.machines)
    instance = source.instance.on(m, number(address, "N", source.instance.clusters))
    if instance == source.instance:
        return source
    origin = source.machines_from if m == source.instance.machines else "the link"
    return replace(source, instance=instance, machines_from=origin, schedule=None)


def number(address: Mapping[str, str], key: str, default: int) -> int:
    return _whole(address[key], key) if key in address else default


def _whole(text: str, what: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= 20):
        raise InputError(f"{what} should be a whole number, not {quoted(text)}")
    return int(text)


def _jobs_at(address: Mapping[str, str]) -> Source:
    if "generate" in address:
        return from_recipe(_recipe(address["generate"]))
    if "jobs" in address:
        instance = read(_unpacked(address["jobs"]))
        return Source("Jobs from the link", instance, "", "the link", {"jobs": address["jobs"]})
    if "kept" in address:
        if isinstance(source := cache.recall(("kept", address["kept"])), Source):
            return source
        raise InputError("its jobs were too many for a link, and this server no longer has them")
    if (name := address.get("sample", DEFAULT)) not in samples():
        raise InputError(f"there is no sample {quoted(name)}")
    return from_sample(name)


def _recipe(text: str) -> Recipe:
    kind, *parts = text.split("_")
    if len(parts) != 9:
        raise InputError("its generator settings are incomplete")
    n, m, N, seed, pmax, *mix = (_whole(part, "a generator setting") for part in parts)
    if n > MAX_LINKED_JOBS:
        raise InputError(f"a link can generate {MAX_LINKED_JOBS:,} jobs at most")
    return Recipe(kind, n, m, N, seed, pmax, tuple(mix))


def _unpacked(packed: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        table = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), _MAX_TABLE_BYTES)
    except (binascii.Error, zlib.error, ValueError):
        raise InputError("its table of jobs is garbled") from None
    if not unpacker.eof or not table.startswith(b"# format_version"):
        raise InputError("its table of jobs is cut short or garbled")
    return table
