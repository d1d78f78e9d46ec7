"""What happened in one event and why, in the instance's numbers. The board shows it done."""

from fractions import Fraction

from ptsched.algorithms.balance import HEAVY_SHARE
from ptsched.algorithms.events import Event
from ptsched.steps.board import Board, place_of
from ptsched.steps.phases import BALANCE, BIG, CHOOSE, COLLAPSE, CUT, ENTRIES, FILL, TRANSFORM
from ptsched.steps.step import SIGMA, SIGMA1, WAITING, place_name
from ptsched.times import products
from ptsched.words import count

_GREEDY_KINDS = {
    "small": "small job",
    "small-again": "small job",
    "tiny-sigma1": "tiny job",
    "tiny-sigma2": "tiny job",
    "greedy": "job",
}


def sentence(event: Event, board: Board) -> str:
    phase = ENTRIES[event.reason].phase
    if event.reason in _GREEDY_KINDS:
        return _greedy(event, board)
    if phase in (BIG, FILL):
        return _sigma1(event, board)
    if phase is CHOOSE or event.reason == "tiny-left":
        return _branch(event, board)
    if phase in (COLLAPSE, TRANSFORM):
        return _rearranging(event, board)
    if phase in (CUT, BALANCE):
        return _clusters(event, board)
    return _combining(event, board) if phase.title == "Combine" else _sigma2(event, board)


def _be(n: int, noun: str) -> str:
    return f"{count(n, noun)} {'is' if n == 1 else 'are'}"


def _greedy(event: Event, board: Board) -> str:
    job, start, facts = event.jobs[0], event.starts[0], event.facts
    where = "σ1ᴮ" if event.reason == "tiny-sigma1" else place_name(place_of(event))
    free = f"At time {board.time(start)}, {_be(facts['free'], 'machine')} free in {where}."
    if event.action == "reject":
        return (
            f"{free} {board.needs(job)}, but would end at {board.time(start + int(board.p[job]))}, "
            f"after the limit of {board.time(facts['deadline'])}. It keeps waiting."
        )
    kind = _GREEDY_KINDS[event.reason] + " of this cluster" * bool(board.shares[job] >= 0)
    in_time = f" and ends by {board.time(facts['deadline'])}" if "deadline" in facts else ""
    return f"{free} {board.needs(job)}, and is the widest waiting {kind} that fits{in_time}."


def _sigma1(event: Event, board: Board) -> str:
    job, start = event.jobs[0], event.starts[0]
    name, at = board.name(job), board.time(start)
    if event.reason == "stack-big":
        where = f"it goes on top, at time {at}" if start else "they form one stack, called σ1"
        return (
            f"{board.needs(job)} of {board.m:,}, and is the widest big job waiting. "
            f"No two big jobs fit side by side, so {where}."
        )
    tau = board.time(event.facts["tau"])
    if event.reason == "fill-too-long":
        return (
            f"{name} takes {board.time(int(board.p[job]))}. To end at τ = {tau} it would have to "
            "start before time 0, so it is kept for σ2."
        )
    big = board.running(SIGMA1, start)[0]
    beside = f"{board.needs(job)} and {board.name(big)} leaves {board.m - int(board.q[big]):,}"
    if event.reason == "fill":
        return f"{beside}, so it fits. It ends at τ = {tau}, and τ moves down to its start, {at}."
    return f"To end at τ = {tau}, {name} would start at {at}. But {beside}, so it is kept for σ2."


def _branch(event: Event, board: Board) -> str:
    facts = event.facts
    if event.reason == "partition":
        if not event.jobs:
            return (
                "No big job that starts below τ uses ⅔ of the machines or less. "
                "So all of σ1 is its bottom part σ1ᴮ, and the top part σ1ᵀ is empty."
            )
        big = board.running(SIGMA1, facts["cut"])[0]
        return (
            f"{board.needs(big)}, and is the first big job to use ⅔ or less. σ1 is cut at its "
            f"start, {board.time(facts['cut'])}: below is σ1ᴮ, and above is σ1ᵀ, which begins with "
            "a third of the machines free for σ2 to reach into."
        )
    tiny = "tiny job" if facts["tiny"] == 1 else count(facts["tiny"], "tiny job")
    if event.reason == "tiny-left":
        if event.jobs:
            left = board.names(event.jobs, "tiny job")
            return f"The gaps have no room for {left}. So this is the branch many-tiny."
        return f"The gaps hold the {tiny}, and no part got higher. So this is the branch few-tiny."
    small = f"{_be(facts['small_left'], 'small job')} left over"
    return {
        "stacked": "No small job is left over, and no job is tiny. So this is the branch stacked.",
        "no-tiny": f"{small}, and no job is tiny. So this is the branch no-tiny.",
        "trying": f"{small}. The branch depends on whether the gaps can hold the {tiny}.",
        "many-tiny": f"No small job is left over, and {_be(facts['tiny'], 'job')} tiny. "
        "So this is the branch many-tiny.",
    }[board.branch]


def _sigma2(event: Event, board: Board) -> str:
    job, start, facts = event.jobs[0], event.starts[0], event.facts
    if event.reason == "slide":
        at_top = start + int(board.p[job]) == facts["top"]
        stop = "reaches the top of the medium jobs" if at_top else "would no longer fit"
        return (
            f"{board.name(job)} slides up by {board.time(facts['by'])}, until it {stop}. "
            "The height stays, and the idle room gathers below it."
        )
    if event.reason == "tiny-front":
        room1, room2 = (facts[f"height{k}"] - facts[f"front{k}"] for k in (1, 2))
        chosen = place_name(place_of(event)) + ", which wins a tie" * (room1 == room2)
        return (
            f"The room above the front is {board.time(room1)} in σ1 and {board.time(room2)} in σ2, "
            f"so the turn goes to {chosen}. There {_be(facts['free'], 'machine')} free at time "
            f"{board.time(start)}. {board.needs(job)}, and is the widest tiny "
            "job that fits."
        )
    kind = "medium job" if event.reason == "stack-medium" else "medium or small job"
    return (
        f"{board.needs(job)}, and is the widest {kind} waiting. Any two such jobs fit side by "
        f"side, so it goes on the stack of σ2 that is free first, at time {board.time(start)}."
    )


def _rearranging(event: Event, board: Board) -> str:
    facts, moved = event.facts, board.names(event.jobs)
    if event.reason == "clear-tiny":
        return f"The attempt is undone: {moved} must wait again."
    if event.reason == "rejoin":
        return "This branch does not need the cut, so σ1ᴮ and σ1ᵀ count as one σ1 again."
    if event.reason == "sort-fill":
        done = "σ1 has no fill to move to σ2."
        if facts["fill"]:
            done = (
                f"The fill, {count(facts['fill'], 'job')}, leaves σ1 and is sorted by width into "
                "the higher stack of σ2."
            )
        return f"{done} Neither now gets wider upward, so each can be sparse only at its top."
    if not facts["C"]:
        return (
            "No tiny job went to σ2. Its small jobs come out again, since three fit side by side."
        )
    tiny = (
        f"In σ2 the last tiny job starts at s = {board.time(facts['s'])}, and all have ended by "
        f"C = {board.time(facts['C'])}."
    )
    if not event.jobs:
        return f"{tiny} No small job starts at s or later and ends after C, so σ2 stays as it is."
    return (
        f"{tiny} The small jobs that start at s or later and end after C come out, because three "
        f"fit side by side up there: {moved}."
    )


def _combining(event: Event, board: Board) -> str:
    facts, height = event.facts, board.time(board.height(SIGMA))
    at, by = board.time(facts.get("at", 0)), board.time(facts.get("by", 0))
    match event.reason:
        case "base-sigma1" | "base-interlock":
            return f"The schedule σ begins with σ1, which is {height} high."
        case "base-sigma2":
            return f"The schedule σ begins with σ2, which is {height} high."
        case "turn-over":
            return "σ2 is turned upside down, so that its narrow end can meet the narrow top of σ1."
        case "lower-top":
            return (
                f"σ1ᵀ uses at most ⅔ of the machines for a time of {board.time(facts['bare'])} "
                f"at its bottom, and σ2 at most ⅓ for {board.time(facts['thin'])} at its top. "
                + (f"So σ1ᵀ can sink by {by}." if facts["by"] else "So σ1ᵀ stays where it is.")
            )
        case "lower-turned" if facts["by"]:
            return f"σ2 sinks by {by}, which is as far as it goes. That makes σ {height} high."
        case "lower-turned":
            return f"σ2 cannot sink at all, so σ stays {height} high."
    part = {"stack-top": "σ1ᵀ", "stack-bottom": "σ1ᴮ"}.get(event.reason, "σ2")
    return f"{part} goes on top, at time {at}. That makes σ {height} high."


def _clusters(event: Event, board: Board) -> str:
    facts, moved, N = event.facts, board.names(event.jobs), board.instance.clusters
    cluster = place_name(place_of(event))
    match event.reason:
        case "top-slice":
            return (
                f"N = {N:,} is 3i + 2, which leaves a cluster to spare. It takes what ends within "
                f"pmax of the top, after {board.time(facts['line'])}: {moved}."
            )
        case "cut-pieces" if facts["pieces"] == 1:
            return "With fewer than four clusters, MCS1 makes no cut: σ is the only piece."
        case "cut-pieces":
            k, piece = facts["pieces"], board.time(Fraction(facts["height"], facts["pieces"]))
            ours = " This count is ptsched's own method for N = 3i." * (k % 2 == 0)
            crossing = f"The cuts go through {moved}." if event.jobs else "No cut meets a job."
            return (
                f"For {N:,} clusters, the height {board.time(facts['height'])} is cut into {k:,} "
                f"pieces of {piece}.{ours} {crossing}"
            )
        case "piece":
            return (
                f"Piece {place_of(event) + 1} holds {moved}. It moves to {cluster}, and down "
                "until its first job starts at 0."
            )
        case "cut-jobs":
            return (
                f"Cut {facts['cut']} is the first to go through {moved}. Jobs on one cut ran "
                f"together, so they can all start at once: on {cluster}, at time "
                f"{board.time(event.starts[0])}."
            )
    areas = products(board.p, board.q)
    load = int(areas[(board.shares == place_of(event)) & (board.places == WAITING)].sum())
    share = f"It now has {100 * load / int(areas.sum()):.1f}% of the area."
    if event.reason == "heavy":
        return (
            f"Heavy jobs, each above 1/{HEAVY_SHARE[N]} of the total area, are split first, as "
            f"evenly as the proof needs. {cluster.capitalize()} gets {moved}. {share}"
        )
    return (
        f"Light jobs go, largest first, to whichever cluster has the least area. "
        f"{cluster.capitalize()} gets {moved}. {share}"
    )
