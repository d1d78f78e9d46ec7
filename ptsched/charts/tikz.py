"""A scene as a TikZ picture, 15 cm wide, for \\input. It needs no package but tikz."""

from ptsched.charts.flat import WIDTH, Point, Shape, Text, flatten
from ptsched.charts.scene import Scene

_CM = 15 / WIDTH
_ANCHORS = {0: "west", 0.5: "center", 1: "east"}
_LATEX = str.maketrans(
    {mark: f"\\{mark}" for mark in "#$%&_{}"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "–": "--",
        "−": "$-$",
        "¾": "3/4",
        "≈": r"$\approx$",
        "≤": r"$\le$",
        "·": r"$\cdot$",
        "★": r"$\star$",
        "σ": r"$\sigma$",
        "τ": r"$\tau$",
        "ᴮ": r"\textsuperscript{B}",
        "ᵀ": r"\textsuperscript{T}",
    }
)


def tikz(scene: Scene) -> str:
    items = flatten(scene)
    used = {c for i in items for c in ((i.colour,) if isinstance(i, Text) else (i.fill, i.stroke))}
    colours = [
        rf"\definecolor{{{_name(colour)}}}{{HTML}}{{{colour[1:]}}}"
        for colour in sorted(filter(None, used))
    ]
    head = r"\begin{tikzpicture}[font=\sffamily\fontsize{6}{7}\selectfont, inner sep=0]"
    body = (_text(item) if isinstance(item, Text) else _shape(item) for item in items)
    return "\n".join([head, *colours, *body, "\\end{tikzpicture}\n"])


def _name(colour: str) -> str:
    return f"pts{colour[1:]}"


def _point(point: Point) -> str:
    return f"({point[0] * _CM:.3f},{-point[1] * _CM:.3f})"


def _shape(shape: Shape) -> str:
    style = [f"fill={_name(shape.fill)}"] if shape.fill else []
    if shape.stroke:
        style += [f"draw={_name(shape.stroke)}", f"line width={shape.width * _CM:.4f}cm"]
    style += [f"opacity={shape.opacity}"] * (shape.opacity < 1) + ["dashed"] * shape.dashed
    path = " -- ".join([*map(_point, shape.points), *(["cycle"] if shape.fill else [])])
    return rf"\path[{', '.join(style)}] {path};"


def _text(text: Text) -> str:
    style = f"anchor={_ANCHORS[text.align]}, text={_name(text.colour)}"
    style += ", rotate=90" * text.upright
    return rf"\node[{style}] at {_point(text.at)} {{{text.text.translate(_LATEX)}}};"
