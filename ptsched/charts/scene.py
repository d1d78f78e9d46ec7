"""A chart as data. Plotly, SVG and TikZ each draw the same scene.

A scene is a row of panels on one shared axis, `y`, which is time in every schedule. A horizontal
scene is drawn on its side. All text is plain: each drawer escapes it in its own way.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from ptsched.instance import CLASSES

CLASS_COLOURS = ("#9E9E9E", "#648FFF", "#DC267F", "#FFB000")  # the paper's colour-blind-safe set
SERIES_COLOURS = ("#648FFF", "#DC267F", "#FFB000", "#009E73", "#785EF0", "#FE6100", "#56B4E9")
# Okabe and Ito's colour-blind-safe set, for a column's values, and a grey for all the rest.
VALUE_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442")
REST_COLOUR = "#B4B4B4"

Corners: TypeAlias = tuple[float, float, float, float]  # x0, x1, y0, y1

# A colour is "#RRGGBB", or one of these names, which have a light and a dark value.
THEMED = {
    "ink": ("#1F2430", "#F2F3F7"),
    "paper": ("#FFFFFF", "#0E1117"),
    "sparse": ("#800000", "#FF8F8F"),
    "muted": ("#C6CBD6", "#566074"),
}


def resolve(colour: str) -> str:
    """Charts are drawn light. The app's style sheet turns them dark along with the page."""
    return THEMED[colour][0] if colour in THEMED else colour


def _rgb(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])


def text_on(colour: str) -> str:
    """Black or white, whichever reads better."""
    red, green, blue = _rgb(colour)
    return "#000000" if 299 * red + 587 * green + 114 * blue > 125_000 else "#FFFFFF"


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    ticks: dict[float, str] | None = None  # None leaves them to the drawer


@dataclass(frozen=True)
class Boxes:
    """Rectangles. A `name` puts a mark in the legend. The drawer fits `labels` into them."""

    corners: Sequence[Corners]
    colour: str
    name: str = ""
    style: Literal["solid", "band", "outline"] = "solid"
    labels: Sequence[str] = ()
    hover: Sequence[str] = ()
    ids: Sequence[int] = ()  # what a click on each reports: for jobs, their numbers

    def on_paper(self) -> "Boxes":
        """A band with labels holds faded jobs, which are solid in a paler colour."""
        if self.style != "band" or not self.labels:
            return self
        pale = bytes(round(0.35 * part + 0.65 * 255) for part in _rgb(resolve(self.colour)))
        return replace(self, style="solid", colour=f"#{pale.hex().upper()}")


@dataclass(frozen=True)
class Curve:
    """Points (x, y). None lifts the pen."""

    points: Sequence[tuple[float, float] | None]
    colour: str
    name: str = ""
    style: Literal["line", "dash", "area", "dots", "diamonds", "joined", "unseen"] = "line"
    hover: Sequence[str] = ()
    ids: Sequence[int] = ()


@dataclass(frozen=True)
class Note:
    """`side` says where the text lies, seen from the point."""

    text: str
    x: float
    y: float
    colour: str = "ink"
    side: Literal["centre", "above right", "below right", "above left"] = "centre"


Mark: TypeAlias = Boxes | Curve | Note


@dataclass(frozen=True)
class Panel:
    x: Axis
    marks: Sequence[Mark]
    share: float = 1  # of the scene's width


@dataclass(frozen=True)
class Scene:
    panels: Sequence[Panel]
    y: Axis
    alt: str  # what the chart says, for those who cannot see it
    horizontal: bool = False
    gap: float = 0.012  # between panels, as a share of the width
    legend_order: Sequence[str] = ()  # the names that come first

    def spans(self) -> list[tuple[float, float]]:
        """Where each panel lies, from 0 to 1."""
        scale = (1 - self.gap * (len(self.panels) - 1)) / sum(p.share for p in self.panels)
        spans, left = [], 0.0
        for panel in self.panels:
            spans.append((left, min(1.0, left + panel.share * scale)))
            left += panel.share * scale + self.gap
        return spans

    def legend(self) -> list[Boxes | Curve]:
        """The first mark of each name: by `legend_order`, then the classes from tiny to big."""
        named: dict[str, Boxes | Curve] = {}
        for mark in (mark for panel in self.panels for mark in panel.marks):
            if not isinstance(mark, Note) and mark.name:
                named.setdefault(mark.name, mark)
        classes = [name for kind in CLASSES for name in named if name.split(":")[0] == kind]
        order = dict.fromkeys([*self.legend_order, *classes, *named])
        return [named[name] for name in order if name in named]
