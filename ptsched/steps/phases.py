"""The phases of the constructions, with their pseudocode, and the line that each event is on."""

from typing import NamedTuple


class Phase(NamedTuple):
    title: str
    source: str  # in the paper
    code: tuple[str, ...]


CLASSIFY = Phase(
    "Classify",
    "§2.1",
    ("class by width: big > ½ ≥ medium > ⅓ ≥ small > ¼ ≥ tiny", "order: widest, then longest"),
)
BIG = Phase(
    "Stack the big jobs",
    "§3.2, Algorithm 3",
    ("for each big job, widest first:", "  put it on top of σ1", "τ ← height of σ1"),
)
FILL = Phase(
    "Fill from the top",
    "§3.2, Algorithm 3",
    (
        "for each medium or small job, widest first:",
        "  if it fits just below τ: place it, τ ← τ − p",
        "  else: keep it for σ2",
        "what is sparse in σ1 is I1",
    ),
)
CHOOSE = Phase(
    "Choose a branch",
    "§3.2 to §3.4",
    (
        "is a small job left? are there tiny jobs?",
        "if a small job is left:",
        "  cut σ1 where usage is first ≤ ⅔",
    ),
)
STACKS = Phase(
    "Two stacks",
    "§3.3, Algorithm 4",
    ("for each job to stack, widest first:", "  put it on the lower stack", "measure σ2"),
)
SMALL = Phase(
    "Small jobs",
    "§3.3, Algorithm 5",
    (
        "at the earliest time, start the widest that fits",
        "slide up those that end below the mediums' top",
        "what is sparse in σ2 is I2, then I3",
    ),
)
GAPS = Phase(
    "Tiny jobs into the gaps",
    "§3.4.1, Algorithm 6",
    (
        "Greedy into σ1ᴮ, below the cut and τ",
        "Greedy into σ2, below its top",
        "is a tiny job left?",
    ),
)
COLLAPSE = Phase(
    "Small jobs again",
    "§3.4.1",
    (
        "take out the small jobs above the tiny ones",
        "put them back by Greedy, from s on",
        "what is sparse in σ2 is I2, then I3",
    ),
)
TRANSFORM = Phase(
    "Make room for tiny jobs",
    "§3.4.2, Algorithm 7",
    ("take the tiny jobs out", "undo the cut of σ1", "sort the fill into σ2's higher stack"),
)
FRONTS = Phase(
    "Tiny jobs at the fronts",
    "§3.4.2, Algorithm 8",
    (
        "front: first time that a tiny job fits",
        "pick the one with more room above its front;\nstart the widest tiny job that fits there",
        "what stays sparse is I1 and I2",
    ),
)
STACK_UP = Phase("Combine", "§3.3", ("σ ← σ1", "put σ2 on top"))
COMBINE = Phase(
    "Combine",
    "§3.1",
    ("σ ← σ2", "put σ1ᵀ on top", "lower it while ⅔ meets ⅓", "put σ1ᴮ above both"),
)
INTERLOCK = Phase(
    "Combine",
    "§3.4.2",
    ("turn σ2 upside down", "σ ← σ1", "put σ2 on top", "lower it as far as it goes"),
)
CUT = Phase(
    "Cut into clusters",
    "§4, Algorithms 9 and 10",
    (
        "if N = 3i + 2: the top slice gets a cluster",
        "cut σ into pieces of equal height",
        "each piece gets a cluster",
        "the jobs of each two cuts get a cluster",
    ),
)
BALANCE = Phase(
    "Balance the area",
    "§4, Algorithm 10",
    ("split the heavy jobs evenly", "each light job goes to the least loaded cluster"),
)
GREEDY = Phase(
    "Greedy",
    "§2.2, Algorithm 1",
    (
        "go to the next time that machines are free",
        "start the widest job that fits",
        "until none waits",
    ),
)
PROOF = Phase("Proof", "§2.1", ())
MCS_PROOF = Phase("Proof", "§4", ())


class Entry(NamedTuple):
    phase: Phase
    line: int
    detail: bool = False


ENTRIES = {
    "stack-big": Entry(BIG, 1, True),
    "fill": Entry(FILL, 1, True),
    "fill-too-long": Entry(FILL, 2, True),
    "fill-too-wide": Entry(FILL, 2, True),
    "choose": Entry(CHOOSE, 0),
    "partition": Entry(CHOOSE, 2),
    "stack-medium": Entry(STACKS, 1, True),
    "stack-rest": Entry(STACKS, 1, True),
    "small": Entry(SMALL, 0, True),
    "slide": Entry(SMALL, 1, True),
    "tiny-sigma1": Entry(GAPS, 0, True),
    "tiny-sigma2": Entry(GAPS, 1, True),
    "tiny-left": Entry(GAPS, 2),
    "lift-small": Entry(COLLAPSE, 0),
    "small-again": Entry(COLLAPSE, 1, True),
    "clear-tiny": Entry(TRANSFORM, 0),
    "rejoin": Entry(TRANSFORM, 1),
    "sort-fill": Entry(TRANSFORM, 2),
    "tiny-front": Entry(FRONTS, 1, True),
    "base-sigma1": Entry(STACK_UP, 0),
    "stack-sigma2": Entry(STACK_UP, 1),
    "base-sigma2": Entry(COMBINE, 0),
    "stack-top": Entry(COMBINE, 1),
    "lower-top": Entry(COMBINE, 2),
    "stack-bottom": Entry(COMBINE, 3),
    "turn-over": Entry(INTERLOCK, 0),
    "base-interlock": Entry(INTERLOCK, 1),
    "stack-turned": Entry(INTERLOCK, 2),
    "lower-turned": Entry(INTERLOCK, 3),
    "top-slice": Entry(CUT, 0),
    "cut-pieces": Entry(CUT, 1),
    "piece": Entry(CUT, 2, True),
    "cut-jobs": Entry(CUT, 3, True),
    "heavy": Entry(BALANCE, 0, True),
    "light": Entry(BALANCE, 1, True),
    "greedy": Entry(GREEDY, 1, True),
}
