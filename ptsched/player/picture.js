// The picture of a step. Each job keeps one element for good, so that it glides when it moves.

const WAITING = -1;
const MARGIN = { left: 50, right: 4, top: 10, bottom: 24 };

function shape(parent, name, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  parent.append(element);
  return element;
}

// Where each job is after a step: its place, its start and its machines.
function spotsAfter(story, number) {
  const waiting = story.jobs.map(({ waits: [x, y], q }) => [WAITING, y, [[x, x + q]]]);
  const spots = [...waiting];
  for (const step of story.steps.slice(0, number + 1)) {
    for (const [job, ...spot] of step.moves) spots[job] = spot[0] === WAITING ? waiting[job] : spot;
  }
  return spots;
}

class Picture {
  constructor(svg, story, onPick) {
    Object.assign(this, { svg, story });
    svg.replaceChildren();
    [this.back, this.middle, this.front] = [0, 1, 2].map(() => shape(svg, "g"));
    this.jobs = story.jobs.map((_, job) => {
      const group = shape(this.middle, "g", { "data-job": job });
      group.onclick = () => onPick(job);
      return group;
    });
  }

  // `before` is the step that the ghosts show, `focus` holds the jobs that stand out, and
  // `aside` those that fade.
  draw(number, before, focus, aside) {
    const step = this.story.steps[number];
    const { width, height } = this.svg.getBoundingClientRect();
    if (!width) return;
    const floor = height - MARGIN.bottom;
    this.y = (time) => floor - (time / this.story.axis.top) * (floor - MARGIN.top);
    this.panels = this.layOut(step.panels, width);
    this.back.replaceChildren();
    this.front.replaceChildren();
    this.svg.setAttribute("aria-label", `The partial schedules. ${step.text}`);
    this.drawFrame(step);
    this.drawJobs(spotsAfter(this.story, number), spotsAfter(this.story, before), focus);
    this.jobs.forEach((group, job) => group.classList.toggle("aside", aside.includes(job)));
    this.drawMarks(step);
  }

  // All panels have one scale, except that clusters share the room of σ1 and σ2.
  layOut([[first], ...others], width) {
    const { machines, pool, steps } = this.story;
    const slots = steps[0].panels.length - 1;
    const gap = Math.min(22, width / 40, width / (6 * slots));
    const scale = (width - MARGIN.left - MARGIN.right - slots * gap) / (pool + slots * machines);
    const left = MARGIN.left + pool * scale + gap;
    const between = Math.min(gap, (2 * gap) / others.length + 2);
    const each = (width - MARGIN.right - left + between) / others.length;
    const panels = new Map([[first, { x: MARGIN.left, scale }]]);
    others.forEach(([place], k) => panels.set(place, { x: left + k * each, scale: (each - between) / machines }));
    return panels;
  }

  box(place, left, right, start, end) {
    const { x, scale } = this.panels.get(place);
    const [y, bottom] = [this.y(end), this.y(start)];
    return { x: x + left * scale, y, width: (right - left) * scale, height: bottom - y };
  }

  drawFrame(step) {
    const { axis, machines, pool } = this.story;
    const middle = this.y(axis.top / 2);
    shape(this.back, "text", { transform: `translate(10 ${middle}) rotate(-90)` }, axis.title);
    for (const [time, label] of axis.ticks) {
      shape(this.back, "text", { x: MARGIN.left - 5, y: this.y(time) + 4, style: "text-anchor: end" }, label);
    }
    for (const [place, title] of step.panels.filter(([, title]) => title)) {
      const box = this.box(place, 0, place === WAITING ? pool : machines, 0, axis.top);
      if (place !== WAITING) shape(this.back, "rect", { ...box, class: "floor" });
      const label = box.width < 62 ? title.split(" ").at(-1) : title;
      shape(this.back, "text", { x: box.x + box.width / 2, y: this.y(0) + 18, class: "tag" }, label);
    }
    for (const [place, start, end] of step.bands.filter(([place]) => this.panels.has(place))) {
      shape(this.back, "rect", { ...this.box(place, 0, machines, start, end), class: "band" });
    }
    for (const [place, colour, outline] of step.areas) {
      const { x, scale } = this.panels.get(place);
      const points = outline.map(([used, time]) => `${x + used * scale},${this.y(time)}`).join(" ");
      shape(this.back, "polygon", { points, [colour.startsWith("#") ? "fill" : "class"]: colour });
      if (colour === "sparse") this.drawThreeQuarters(x + 0.75 * machines * scale);
    }
  }

  drawThreeQuarters(x) {
    shape(this.front, "path", { d: `M${x} ${this.y(0)}V${MARGIN.top + 14}`, class: "marker" });
    shape(this.front, "text", { x, y: MARGIN.top + 10, class: "tag" }, "¾");
  }

  drawJobs(spots, earlier, focus) {
    this.story.jobs.forEach((job, j) => {
      const boxes = ([place, start, ranges]) =>
        this.panels.has(place) ? ranges.map(([a, b]) => this.box(place, a, b, start, start + job.p)) : [];
      const [group, parts, kind] = [this.jobs[j], boxes(spots[j]), this.story.classes[job.class]];
      const { x, y } = parts[0];
      if (focus.size === 1 && focus.has(j) && group.style.transform) {
        this.middle.append(group); // on top, so that no neighbour hides its outline
        group.getBoundingClientRect(); // or it would jump, and not glide
      }
      group.setAttribute("class", `job${focus.has(j) ? " focus" : ""}${spots[j][0] === WAITING ? " waiting" : ""}`);
      group.style.transform = `translate(${x}px, ${y}px)`;
      group.replaceChildren();
      shape(group, "title", {}, job.about);
      for (const part of parts) {
        shape(group, "rect", { ...part, x: part.x - x, y: 0, fill: kind.fill });
        if (part.height < 10 || part.width < 6.2 * job.name.length) continue;
        const centre = { x: part.x - x + part.width / 2, y: part.height / 2 + 4 };
        shape(group, "text", { ...centre, style: `fill: ${kind.ink}` }, job.name);
      }
      if (focus.has(j) && String(earlier[j]) !== String(spots[j])) {
        for (const part of boxes(earlier[j])) shape(this.back, "rect", { ...part, class: "ghost" });
      }
    });
  }

  drawMarks(step) {
    const { machines, jobs, classes } = this.story;
    const written = [];
    for (const [place, start, end, label] of step.bands.filter(([place]) => this.panels.has(place))) {
      const { x, y, height } = this.box(place, 0, machines, start, end);
      const middle = y + height / 2;
      shape(this.front, "path", { d: `M${x} ${y}h-3v${height}h3`, style: "stroke: var(--sparse); stroke-width: 2" });
      if (written.some(([p, other]) => p === place && Math.abs(other - middle) < 13)) continue;
      written.push([place, middle]);
      shape(this.front, "text", { x: x + 2, y: middle + 4, class: "tag sparse", style: "text-anchor: start" }, label);
    }
    for (const [place, time, label] of step.markers) {
      const { x, y, width } = this.box(place, 0, machines, time, time);
      shape(this.front, "path", { d: `M${x - 3} ${y}h${width + 6}`, class: "marker" });
      const below = label === "front" && time > 0; // where it cannot hide the job that starts there
      const end = { x: x + width - (label === "s" ? 16 : 2), y: y + (below ? 13 : -4), style: "text-anchor: end" };
      shape(this.front, "text", { ...end, class: "tag" }, label);
    }
    if (step.attempt) {
      const [j, place, start] = step.attempt;
      const box = this.box(place, 0, jobs[j].q, start, start + jobs[j].p);
      shape(this.front, "rect", { ...box, fill: classes[jobs[j].class].fill, class: "attempt" });
      shape(this.front, "text", { x: box.x + box.width / 2, y: box.y + 13, class: "tag" }, `✕ ${jobs[j].name}`);
    }
  }
}
