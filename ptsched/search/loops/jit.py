"""All that touches Numba: the decorators, the array types that they read, and the cache."""

import atexit
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Annotated, Any, TypeAlias, TypeVar, cast, get_type_hints

import numba
import numpy as np
from numba.core import config, event, types
from numba.extending import intrinsic
from numpy.typing import NDArray
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

# An annotation names the dtype and the number of dimensions. Arrays are contiguous and writable.
Row: TypeAlias = Annotated[NDArray[np.int64], np.int64, 1]
Table: TypeAlias = Annotated[NDArray[np.int64], np.int64, 2]
FloatRow: TypeAlias = Annotated[NDArray[np.float64], np.float64, 1]
FloatTable: TypeAlias = Annotated[NDArray[np.float64], np.float64, 2]
Record: TypeAlias = Any  # an element of a structured array; compiled code reads fields by name

# Without Numba's runtime (_nrt), passing an array counts no references, which is slow in a loop.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_HERE = Path(__file__).parent
_entries: list[Any] = []


def entry(function: Function) -> Function:
    """A loop that Python calls. It takes the types of its annotations, and releases the GIL."""
    usual = config.CACHE_DIR  # type: ignore[attr-defined]
    config.CACHE_DIR = str(cache_home() / _digest())  # type: ignore[attr-defined]
    try:
        _entries.append(numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = usual  # type: ignore[attr-defined]
    return cast(Function, _entries[-1])


def inner(function: Function) -> Function:
    """A part of such a loop. Only compiled code can call it."""
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**options)(function))


def load(may_compile: bool) -> bool:
    """Take every loop from the cache. False if one is not there and may not be compiled."""
    for loop in _entries:
        if loop.signatures:
            continue
        hints = get_type_hints(loop.py_func, include_extras=True)
        signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
        try:
            with event.install_listener("numba:compile", _Veto(None if may_compile else loop)):
                loop.compile(signature)
        except _NotCachedError:
            return False
        loop.disable_compile()
    return True


@cache
def cache_home() -> Path:
    """The first folder that can be written. The last resort lasts for this process only."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    folders = [_HERE / "__pycache__", user_cache_path("ptsched", appauthor=False)]
    for folder in [Path(chosen), *folders] if chosen else folders:
        with suppress(OSError):
            (folder / _digest()).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder / _digest()).close()
            return folder.resolve()
    folder = Path(tempfile.mkdtemp(prefix="ptsched-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


@cache
def _digest() -> str:
    """Numba notices a change in a loop's own file, but not in the files that it calls into."""
    sources = b"".join(path.read_bytes() for path in sorted(_HERE.glob("*.py")))
    return "loops-" + hashlib.sha256(sources).hexdigest()[:12]


def _numba_type(hint: Any) -> Any:
    if hasattr(hint, "__metadata__"):
        dtype, dimensions = hint.__metadata__
        return numba.typeof(np.empty((1,) * dimensions, dtype))  # type: ignore[no-untyped-call]
    if hasattr(hint, "_fields"):
        fields = [_numba_type(f) for f in get_type_hints(hint, include_extras=True).values()]
        return types.BaseTuple.from_types(fields, hint)  # type: ignore[no-untyped-call]
    return {int: types.int64, float: types.float64, bool: types.boolean}[hint]


class _NotCachedError(Exception):
    pass


class _Veto(event.Listener):
    """Numba announces a compilation only after it has looked in the cache."""

    def __init__(self, loop: object) -> None:
        self._loop = loop

    def on_start(self, announced: Any) -> None:
        if announced.data["dispatcher"] is self._loop:
            raise _NotCachedError

    def on_end(self, announced: Any) -> None:
        pass


def _lowest_bit(_context: Any, _bits: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False))

    return types.int64(types.int64), emit


# The position of the lowest 1 in a number, in one instruction.
lowest_bit = cast(Callable[[int], int], intrinsic(_lowest_bit))
