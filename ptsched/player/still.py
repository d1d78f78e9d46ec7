"""One step of a story as a scene, for a figure in slides."""

from ptsched.charts.scene import Axis, Boxes, Curve, Mark, Note, Panel, Scene
from ptsched.player.story import Story
from ptsched.steps.step import WAITING


def still(story: Story, number: int) -> Scene:
    """Steps count from 0."""
    step, jobs, top = story["steps"][number], story["jobs"], story["axis"]["top"]
    spots = {
        j: (WAITING, job["waits"][1], [(job["waits"][0], job["waits"][0] + job["q"])])
        for j, job in enumerate(jobs)
    }
    first = dict(spots)
    for earlier in story["steps"][: number + 1]:
        for j, place, start, ranges in earlier["moves"]:
            spots[j] = first[j] if place == WAITING else (place, start, ranges)

    panels = []
    for place, title in (panel for panel in step["panels"] if panel[1]):
        width = story["pool"] if place == WAITING else story["machines"]
        bands = [(a, b, label) for where, a, b, label in step["bands"] if where == place]
        marks: list[Mark] = [Boxes([(0, width, a, b) for a, b, _ in bands], "sparse", style="band")]
        marks += [Curve(xy, c, style="area") for where, c, xy in step["areas"] if where == place]
        for j, (where, start, ranges) in spots.items():
            if where == place:
                kind, end = story["classes"][jobs[j]["class"]], start + jobs[j]["p"]
                corners = [(left, right, start, end) for left, right in ranges]
                labels = [jobs[j]["name"]] * len(corners)
                marks.append(Boxes(corners, kind["fill"], kind["name"], labels=labels))
                if step["detail"] and j in step["focus"]:
                    marks.append(Boxes(corners, "ink", jobs[j]["name"], "outline"))
        if step["attempt"] and step["attempt"][1] == place:
            job, start = jobs[step["attempt"][0]], step["attempt"][2]
            tried = [(0, job["q"], start, start + job["p"])]
            marks.append(Boxes(tried, "sparse", f"{job['name']} does not fit", "outline"))
        if place == WAITING and len(marks) == 1:
            continue  # no job waits
        margin = width / 5 if any(label for *_, label in bands) else 0
        marks += [Note(text, -margin / 2, (a + b) / 2, "sparse") for a, b, text in bands if text]
        for where, y, label in step["markers"]:
            if where == place:
                marks.append(Curve([(0, y), (width, y)], "ink", style="dash"))
                marks.append(Note(label, width, y, side="above left"))
        ticks = {}
        if any(where == place and colour == "sparse" for where, colour, _ in step["areas"]):
            ticks = {0.75 * width: "¾"}  # the line that a deficit is measured against
            marks.append(Curve([(0.75 * width, 0), (0.75 * width, top)], "ink", style="dash"))
        panels.append(Panel(Axis(title, -margin, width, ticks), marks, width + margin))
    return Scene(panels, Axis(story["axis"]["title"], 0, top), step["text"], gap=0.02)
