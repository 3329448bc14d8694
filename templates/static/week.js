// The week of macros/week.html. Painting writes each day's plain field; the server reads those, and whatever is typed.
// When its reading is up to date, the element sends a `change` event.

customElements.define("week-painter", class extends HTMLElement {
  #turn = 0;
  #stroke = null;

  connectedCallback() {
    if (this.fields) return;
    this.fields = [...this.querySelectorAll("[data-ranges] input")];
    this.typed = this.querySelector("[name=hours_typed]");
    this.rows = [...this.querySelectorAll("tr")].map((row) => [...row.querySelectorAll("button")]);
    this.cells = this.rows.slice(1).flat();
    this.querySelector("[data-sheet]").hidden = false;
    this.querySelector("[data-ranges]").open = Boolean(this.querySelector("[data-problems] p")) && !this.typed.value;
    this.#rove(this.rows[0][0]);
    this.#draw();

    const grid = this.querySelector("table");
    grid.addEventListener("pointerdown", (event) => this.#begin(event));
    grid.addEventListener("pointermove", (event) => this.#drag(document.elementFromPoint(event.clientX, event.clientY)));
    grid.addEventListener("lostpointercapture", () => this.#end());
    grid.addEventListener("keydown", (event) => this.#move(event));
    this.addEventListener("click", (event) => this.#press(event));
    this.addEventListener("change", (event) => {
      if (event.target === this) return;
      event.stopPropagation();
      if (this.fields.includes(event.target)) this.#ask();
    });
    this.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !event.target.matches("input")) return;
      event.preventDefault();
      this.#ask({ hours_typed: this.typed.value });
    });
  }

  // Each day's minutes, as 1 where they are free.
  #read() {
    return this.fields.map((field) => {
      const minutes = new Uint8Array(1441);
      for (const [, a, b, c, d] of field.value.matchAll(/(\d\d):(\d\d)-(\d\d):(\d\d)/g)) minutes.fill(1, a * 60 + +b, Math.min(1440, c * 60 + +d));
      return minutes;
    });
  }

  #paint(cells, on, week = this.#read()) {
    const clock = (at) => [Math.floor(at / 60), at % 60].map((part) => String(part).padStart(2, "0")).join(":");
    for (const { dataset } of cells) week[dataset.day].fill(+on, +dataset.start, +dataset.start + 60);
    const before = this.#read();
    week.forEach((minutes, day) => {
      if (minutes.join("") === before[day].join("")) return; // text that cannot be read stays, to be mended
      const runs = [...minutes.join("").matchAll(/1+/g)];
      this.fields[day].value = runs.map((run) => `${clock(run.index)}-${clock(run.index + run[0].length)}`).join(", ");
    });
    this.#draw();
  }

  #draw() {
    const week = this.#read();
    const state = (flags) => (flags.every(Boolean) ? "true" : flags.some(Boolean) ? "mixed" : "false");
    const minutes = ({ dataset }) => [...week[dataset.day].subarray(+dataset.start, +dataset.start + 60)];
    for (const cell of this.cells) cell.setAttribute("aria-pressed", state(minutes(cell)));
    for (const day of this.rows[0]) day.setAttribute("aria-pressed", state(this.#column(day).flatMap(minutes)));
  }

  #column(day) {
    return this.cells.filter((cell) => cell.dataset.day === day.dataset.day);
  }

  #place(button) {
    const row = this.rows.findIndex((own) => own.includes(button));
    return [row, this.rows[row]?.indexOf(button)];
  }

  // A stroke fills the rectangle from its first cell, or clears it if that cell was full.
  #begin(event) {
    if (event.button || !event.isPrimary || !this.cells.includes(event.target)) return;
    this.#turn++;
    this.#stroke = { from: this.#place(event.target), on: !isFull(event.target), week: this.#read() };
    event.currentTarget.setPointerCapture(event.pointerId);
    this.#rove(event.target);
    this.#drag(event.target);
  }

  #drag(cell) {
    if (!this.#stroke || cell === this.#stroke.last || !this.cells.includes(cell)) return;
    const { from, on, week } = Object.assign(this.#stroke, { last: cell });
    const to = this.#place(cell);
    const part = (list, n) => list.slice(Math.min(from[n], to[n]), Math.max(from[n], to[n]) + 1);
    this.#paint(part(this.rows, 0).flatMap((row) => part(row, 1)), on, week.map((day) => day.slice()));
  }

  #end() {
    if (!this.#stroke) return;
    this.#stroke = null;
    this.endedAt = performance.now();
    this.#ask();
  }

  #press(event) {
    const button = event.target.closest("button");
    if (button?.name === "check") {
      event.preventDefault();
      return this.#ask({ hours_typed: this.typed.value, check: button.value });
    }
    if (this.rows[0].includes(button)) {
      const on = !isFull(button);
      if (!on) this.fields[button.dataset.day].value = "";
      this.#paint(this.#column(button), on);
    } else if (this.cells.includes(button)) {
      if (event.detail && performance.now() - this.endedAt < 500) return; // the stroke has painted it
      this.#paint([button], !isFull(button));
    } else if (button?.matches("[data-clear]")) {
      for (const field of this.fields) field.value = "";
      this.#draw();
    } else return;
    this.#ask();
  }

  #move(event) {
    const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (!step) return;
    event.preventDefault();
    const [row, column] = this.#place(event.target);
    const next = this.rows[row + step[0]]?.[column + step[1]];
    if (!next) return;
    this.#rove(next).focus();
    if (event.shiftKey && row && row + step[0]) {
      this.#paint([next], isFull(event.target));
      this.#ask();
    }
  }

  // The whole grid is one stop for the Tab key.
  #rove(button) {
    for (const other of this.rows.flat()) other.tabIndex = other === button ? 0 : -1;
    return button;
  }

  async #ask(more = {}) {
    // Timeslots that were given as ids stay so until their hours change.
    const kept = this.querySelector("[name=hours_kept]");
    const adds = more.hours_typed || more.check?.startsWith("add:");
    if (kept && !adds && this.fields.every((field) => field.value === field.defaultValue)) return;
    kept?.remove();
    const turn = ++this.#turn;
    const fields = [...this.fields, this.querySelector("[name=hours_zone]")].map((field) => [field.name, field.value]);
    const response = await fetch(`/week/hints?${new URLSearchParams([...fields, ...Object.entries(more)])}`).catch(() => null);
    const page = response?.ok && new DOMParser().parseFromString(await response.text(), "text/html");
    if (turn !== this.#turn) return;
    if (page) this.#show(page, more.hours_typed);
    else this.querySelector("[data-fit]").textContent = this.dataset.offline;
    this.dispatchEvent(new Event("change", { bubbles: true }));
  }

  #show(page, typed) {
    const [hadFocus, wasOpen] = [this.contains(document.activeElement), this.querySelector("[data-reading] [open]")];
    for (const part of ["[data-fit]", "[data-reading]", "[data-problems]"]) {
      this.querySelector(part).replaceChildren(...page.querySelector(part).childNodes);
    }
    this.querySelector("[data-reading] details")?.toggleAttribute("open", Boolean(wasOpen));
    if (hadFocus && !this.contains(document.activeElement)) this.querySelector("table [tabindex='0']").focus({ preventScroll: true });
    if (this.querySelector("[data-problems] p")) return;
    page.querySelectorAll("data").forEach(({ value }, day) => {
      if (this.fields[day] !== document.activeElement || typed !== undefined) this.fields[day].value = value;
    });
    this.#draw();
    if (!typed) return;
    this.typed.value = "";
    this.querySelector("table").scrollIntoView({ block: "nearest" });
  }
});

function isFull(button) {
  return button.getAttribute("aria-pressed") === "true";
}
