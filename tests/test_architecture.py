"""Imports point one way, and the heavy libraries load only when they are needed."""

import ast
import subprocess
import sys

from cases import ROOT

import ptsched

# A module may import from its own layer and from those above it in this list.
LAYERS = [
    "errors limits times words",
    "instance schedule check bounds allocation outcome sparse result generate proof reasons terms",
    "algorithms",
    "search",
    "solve verify",
    "formats steps experiments background samples report planning store editing",
    "charts",
    "web",
    "player",
    "lesson game",
    "ui server cli __main__ __init__",
]
LEVEL = {name: level for level, layer in enumerate(LAYERS) for name in layer.split()}


def imports(path):
    """Those at the top of the file. Result.plot reaches the charts from inside a function."""
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_point_one_way():
    for path in (ROOT / "ptsched").rglob("*.py"):
        own = path.relative_to(ROOT / "ptsched").parts[0].removesuffix(".py")
        for name in imports(path):
            top, *rest = name.split(".")
            assert top != "streamlit" or own == "ui", path
            if top == "ptsched" and rest:
                assert LEVEL[rest[0]] <= LEVEL[own], f"{path} imports {name}"


def test_no_algorithm_uses_the_checker():
    for path in [
        *(ROOT / "ptsched/algorithms").glob("*.py"),
        *(ROOT / "ptsched/search").glob("*.py"),
    ]:
        assert not any(name.startswith("ptsched.check") for name in imports(path))


def test_solving_loads_no_heavy_library():
    code = (
        "import sys, ptsched; ptsched.solve(ptsched.read(b'1 1'), 'best', 0);"
        "print({'streamlit', 'plotly', 'pandas', 'ortools', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"set()"


def test_the_promised_names():
    promised = "InputError Instance Result Step explain generate plan read solve"
    assert set(promised.split()) <= set(ptsched.__all__) <= set(vars(ptsched))
