"""The last step: the guarantee, argued on this instance with measured values only."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from ptsched.result import Result
from ptsched.sparse import SparseInterval
from ptsched.times import Time
from ptsched.words import decimal, duration, interval_name, number

_ROWS = 6  # more sparse intervals are summed by label


def proof(result: Result) -> tuple[str, list[list[str]]]:
    """The argument, a paragraph to a line, and a table with a header."""
    if result.algorithm == "pts":
        return "\n".join(_by_deficit(result)), _intervals(result)
    return "\n".join([_in_general(result), _by_bound(result)]), []


def _by_deficit(result: Result) -> list[str]:
    deficit, allowed = result.deficit, Fraction(3, 4) * result.instance.pmax
    idea = (
        "The deficit is the area that is missing to ¾ usage. With it, ¾ of the machines would be "
        "busy up to the makespan h. So "
        "¾·h ≤ area/m + deficit ≤ OPT + deficit, and dividing by ¾ gives the 4/3."
    )
    if deficit <= allowed:
        verdict = f"Here the deficit {decimal(deficit)} ≤ ¾·pmax = {decimal(allowed)}, "
        return [idea, verdict + "so h ≤ 4/3·OPT + pmax.", _by_bound(result, needed=False)]
    verdict = (
        f"Here the deficit {decimal(deficit)} > ¾·pmax = {decimal(allowed)}, so this "
        "argument does not apply. The lower bound knows more than area: "
        "wide jobs run alone or in pairs."
    )
    return [idea, verdict, _by_bound(result)]


def _by_bound(result: Result, needed: bool = True) -> str:
    h, bound, guarantee = number(result.makespan), number(result.lower_bound), result.guarantee
    if guarantee is None:
        return f"Here h = {h} and OPT ≥ {bound}: {result.verdict()}."
    limit = f"{guarantee.ratio}·{bound}"
    limit += f" + {number(result.instance.pmax)}" * guarantee.plus_pmax
    value = decimal(guarantee.limit(result.lower_bound, result.instance.pmax))
    if result.guarantee_confirmed:
        equals = value.replace("≈", "≈ ") if "≈" in value else f"= {value}"
        return f"With the lower bound {bound} for OPT: h = {h} ≤ {limit} {equals}. Confirmed."
    if not needed:
        return f"The lower bound {bound} alone would not show it: h = {h} > {limit}."
    return f"The lower bound {bound} does not settle it: h = {h} > {limit}. Not confirmed."


def _in_general(result: Result) -> str:
    N, cutting, guarantee = result.instance.clusters, result.outcome.cutting, result.guarantee
    if guarantee is None:
        return "ptsched claims no worst-case ratio for Greedy on several clusters."
    if result.case == "balance":
        return (
            "Greedy on one cluster ends by 2·max(pmax, area/m). Balancing leaves no cluster more "
            "than 9/8·m·OPT of area, so h ≤ 9/4·OPT."
        )
    if cutting is None:
        return "Greedy on one cluster ends by 2·max(pmax, area/m), so h ≤ 2·OPT."
    what = f"σ is at most 4/3·{N}·OPT + pmax"
    if result.case == "3i+2":
        what = f"σ less its top slice is at most 4/3·{N}·OPT"
    top = ", and so does the top slice" * (result.case == "3i+2")
    others = f"The jobs of two cuts need at most 2·pmax ≤ 2·OPT{top}." * (cutting.pieces > 1)
    each = f"each of the {cutting.pieces:,} pieces" if cutting.pieces > 1 else "that"
    ours = " This case, N = 3i, is ptsched's own derivation." * (result.case == "3i")
    return (
        f"The {N:,} clusters of an optimal schedule, laid end to end, are one. So "
        f"{what} high. As pmax ≤ OPT, {each} is at most "
        f"{guarantee} high. {others}{ours}"
    ).strip()


def _intervals(result: Result) -> list[list[str]]:
    intervals, unit = result.sparse_intervals, result.instance.unit
    groups: list[Sequence[SparseInterval]] = [[interval] for interval in intervals]
    if len(intervals) > _ROWS:
        groups = [list(group) for _, group in groupby(intervals, lambda i: i.label)]
    rows = [["sparse", "length", "machines in use", "deficit"]]
    for group in groups:
        least, most = min(i.least_usage for i in group), max(i.most_usage for i in group)
        length: Time = sum(i.end - i.start for i in group)
        rows.append(
            [
                interval_name(group[0].label) + f" ({len(group):,} pieces)" * (len(group) > 1),
                duration(length, unit),
                f"{least:,}" + f"–{most:,}" * (most > least),
                decimal(sum(i.deficit for i in group)),
            ]
        )
    return [*rows, ["sum", "", "", decimal(result.deficit)]]
