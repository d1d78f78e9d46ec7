// The controls and the explanation. Text from the story only ever goes into textContent.

function child(parent, name, text = "") {
  const element = document.createElement(name);
  element.textContent = text;
  parent.append(element);
  return element;
}

class Player {
  // `options.step` is where to begin, and `options.onStep` hears every move.
  constructor(root, story, options) {
    Object.assign(this, { root, story, options, feedback: "" });
    this.part = (id) => root.querySelector(`#${id}`);
    this.picture = new Picture(this.part("picture"), story, (job) => this.answer(job));
    this.number = Math.max(0, Math.min(options.step ?? 0, story.steps.length - 1));
    if (story.steps[this.number].detail) this.part("level").value = "jobs";
    this.build();
    this.listen();
    this.show();
  }

  // The steps at the chosen level of detail.
  get stops() {
    const all = this.part("level").value === "jobs";
    return this.story.steps.flatMap((step, number) => (all || !step.detail ? [number] : []));
  }

  get previous() {
    return this.stops.findLast((number) => number < this.number);
  }

  get next() {
    return this.stops.find((number) => number > this.number);
  }

  // The next step, if the student is to predict it.
  get asked() {
    const step = this.story.steps[this.next];
    return this.part("predict").checked && step?.question ? step : undefined;
  }

  build() {
    const { part, story } = this;
    part("phases").replaceChildren();
    story.phases.forEach(({ title }, phase) => {
      const jump = () => this.go(this.stops.find((number) => story.steps[number].phase === phase));
      child(part("phases"), "button", title).onclick = jump;
    });
    part("legend").replaceChildren();
    for (const { name, fill } of story.classes) {
      const entry = child(part("legend"), "span");
      child(entry, "i").style.background = fill;
      entry.append(name);
    }
    child(part("legend"), "span", story.note);
    part("level").hidden = part("predicting").hidden = !story.jobs.length;
  }

  listen() {
    const { part } = this;
    part("previous").onclick = () => this.go(this.previous);
    part("next").onclick = () => this.go(this.next);
    part("play").onclick = () => this.play(!this.timer);
    part("speed").onchange = () => this.play(Boolean(this.timer));
    part("slider").oninput = () => this.go(this.stops[part("slider").value]);
    part("open-primer").onclick = () => part("primer").showModal();
    part("level").onchange = () => this.go(this.stops.find((number) => number >= this.number));
    part("predict").onchange = () => {
      if (part("predict").checked) part("level").value = "jobs";
      this.go(this.number);
    };
    this.onKey = (event) => {
      const number = { ArrowLeft: this.previous, ArrowRight: this.next }[event.key];
      const busy = "input:not([type=checkbox]), textarea, select, dialog, [role=tab], [role=radio], [role=slider]";
      if (number === undefined || event.altKey || event.metaKey || event.ctrlKey) return;
      if (!part("picture").clientWidth || event.composedPath()[0].closest?.(busy)) return;
      event.preventDefault();
      this.go(number);
    };
    document.addEventListener("keydown", this.onKey);
    this.resizing = new ResizeObserver(() => this.draw());
    this.resizing.observe(part("picture"));
  }

  stop() {
    this.play(false);
    document.removeEventListener("keydown", this.onKey);
    this.resizing.disconnect();
  }

  play(on) {
    clearInterval(this.timer);
    this.timer = undefined;
    this.part("play").textContent = on ? "Pause" : "Play";
    if (!on) return;
    if (this.next === undefined) this.go(0);
    this.timer = setInterval(() => {
      this.go(this.next);
      if (this.next === undefined || this.asked) this.play(false);
    }, Number(this.part("speed").value));
  }

  go(number, feedback = "") {
    if (number === undefined) return;
    Object.assign(this, { number, feedback });
    this.show();
  }

  answer(job) {
    const answer = this.asked?.answers.find(({ jobs }) => jobs.includes(job));
    if (!answer) return;
    const why = answer.text.replaceAll("{job}", () => this.story.jobs[job].name);
    if (!answer.right) {
      this.part("feedback").textContent = `✕ Not this one. ${why}`;
      return;
    }
    this.go(this.next, `✓ ${why}`);
    (this.part("choices").firstChild ?? this.part("next")).focus({ preventScroll: true });
  }

  show() {
    const { part, story, stops } = this;
    const step = story.steps[this.number];
    const position = stops.indexOf(this.number);
    part("counter").textContent = `Step ${position + 1} of ${stops.length}`;
    Object.assign(part("slider"), { max: stops.length - 1, value: position });
    part("previous").setAttribute("aria-disabled", this.previous === undefined);
    part("next").setAttribute("aria-disabled", this.next === undefined);
    [...part("phases").children].forEach((button, phase) =>
      button.setAttribute("aria-current", phase === step.phase ? "step" : "false"),
    );
    this.explain(step, story.phases[step.phase]);
    this.ask();
    this.draw();
    this.options.onStep?.(this.number);
  }

  explain(step, { title, source, code }) {
    const { part } = this;
    part("title").textContent = title;
    part("source").textContent = `paper ${source}`;
    part("text").replaceChildren();
    part("text").className = code.length ? "" : "long";
    const table = step.table.length ? child(part("text"), "table") : undefined;
    step.table.forEach((cells, r) => {
      const row = child(table, "tr");
      for (const cell of cells) child(row, r ? "td" : "th", cell);
    });
    for (const paragraph of step.text.split("\n")) child(part("text"), "p", paragraph);

    part("code").replaceChildren();
    code.forEach((line, k) => child(part("code"), "li", line).toggleAttribute("aria-current", k === step.line));
    const quizzing = part("predict").checked && Boolean(this.asked || this.feedback);
    part("quiz").hidden = !quizzing;
    part("code").hidden = quizzing || !code.length;
    part("branches").hidden = part("code").hidden || !this.story.steps.at(-1).branch;
    part("test").textContent = step.test || "The branch is chosen after the fill.";
    for (const element of part("branches").querySelectorAll("[data-on]")) {
      element.classList.toggle("taken", element.dataset.on.split(" ").includes(step.branch));
    }
  }

  ask() {
    const { part, asked } = this;
    part("feedback").textContent = this.feedback;
    part("question").textContent = asked?.question ?? "";
    part("picture").classList.toggle("asking", Boolean(asked));
    part("choices").replaceChildren();
    const waiting = (asked?.answers ?? []).flatMap(({ jobs }) => jobs).sort((a, b) => a - b);
    for (const job of waiting.filter((job) => !asked.aside.includes(job))) {
      const { name, q, about } = this.story.jobs[job];
      const button = child(part("choices"), "button", `${name} (${q})`);
      Object.assign(button, { title: about, onclick: () => this.answer(job) });
    }
  }

  draw() {
    const before = this.previous ?? 0;
    const since = this.story.steps.slice(before + 1, this.number + 1);
    const tried = this.story.steps[this.number].attempt?.slice(0, 1) ?? [];
    const focus = new Set([...tried, ...since.flatMap((step) => step.focus)]);
    this.picture.draw(this.number, before, focus, (this.asked ?? this.story.steps[this.number]).aside);
  }
}

function mount(root, story, options) {
  return new Player(root, story, options);
}
