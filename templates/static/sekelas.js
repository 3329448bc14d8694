// Conveniences only: every page works without this file.

function enhance(root) {
  for (const button of root.querySelectorAll("[data-copy]")) {
    const field = document.getElementById(button.dataset.copy);
    field.addEventListener("focus", () => field.select());
    button.hidden = !navigator.clipboard;
    button.addEventListener("click", async () => {
      await navigator.clipboard.writeText(field.value);
      button.textContent = button.dataset.done;
    });
  }

  // A day's name ticks or clears its whole row of the week grid.
  for (const row of root.querySelectorAll(".times .days")) {
    const boxes = [...row.querySelectorAll("input")];
    const button = Object.assign(document.createElement("button"), { type: "button" });
    button.textContent = row.firstElementChild.textContent;
    button.addEventListener("click", () => {
      const tick = boxes.some((box) => !box.checked);
      for (const box of boxes) box.checked = tick;
      row.dispatchEvent(new Event("change", { bubbles: true }));
    });
    row.firstElementChild.replaceWith(button);
    root.querySelector("[data-days-hint]")?.removeAttribute("hidden");
  }
}
enhance(document);

// The dashboard follows a run, and redraws itself when one ends. Open tables and the focus stay as they were.
if (document.querySelector("[data-live]")) {
  const find = (selector) => document.querySelector(selector);
  const redraw = async () => {
    const [old, fresh] = [find("[data-live]"), (await fetched("/coordinator"))?.querySelector("[data-live]")];
    if (!fresh || !old.isConnected) return;
    const controls = (root) => [...root.querySelectorAll("a, button, summary")];
    const focused = old.contains(document.activeElement) && document.activeElement.textContent;
    old.querySelectorAll("details").forEach((table, n) => fresh.querySelectorAll("details")[n]?.toggleAttribute("open", table.open));
    old.replaceWith(fresh);
    controls(fresh).find((control) => control.textContent === focused)?.focus({ preventScroll: true });
  };
  const events = new EventSource("/coordinator/live");
  events.onmessage = async ({ data }) => {
    const { mark, text, done } = JSON.parse(data);
    if (mark !== find("[data-live]").dataset.live) await redraw();
    find("[data-stage]")?.replaceChildren(text);
    find("[data-done]")?.setAttribute("value", done);
  };
  addEventListener("pagehide", () => events.close());
}

// A draft shows its result as soon as it has one.
if (document.querySelector("[data-unfinished]")) {
  const timer = setInterval(async () => {
    const page = await fetched(location.pathname);
    if (page && !page.querySelector("[data-unfinished]")) {
      clearInterval(timer);
      location.replace(location.pathname);
    }
  }, 1500);
}

// A form's hints follow its courses and times.
const form = document.querySelector("[data-hints]");
if (form) {
  let latest = 0;
  const refresh = async () => {
    const turn = ++latest;
    const asked = [...new FormData(form)].filter(([name, value]) => value && ["courses", "timeslots", "university", "about"].includes(name));
    const page = await fetched(`${form.dataset.hints}?${new URLSearchParams(asked)}`);
    if (!page || turn !== latest) return;
    for (const fresh of page.querySelectorAll("[data-fresh]")) {
      const shown = document.getElementById(fresh.id);
      if (shown && shown.outerHTML !== fresh.outerHTML) {
        Object.assign(shown, { className: fresh.className, hidden: fresh.hidden, innerHTML: fresh.innerHTML });
      }
    }
  };
  form.querySelector("[data-check]")?.remove();
  form.addEventListener("change", ({ target }) => (target.closest("#courses, #timeslots, #university") ? refresh() : null));
}

// The menus that rank a lecturer's times become a list: ticking adds a time at the end, and a button moves it up.
const favourites = document.querySelector("[data-favourites]");
if (favourites) {
  const boxes = new Map([...document.querySelectorAll(".times .days input")].map((box) => [box.value, box]));
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  let order = [...favourites.querySelectorAll("[name=was_ticked]")].map((field) => field.value);
  const draw = () => {
    order = [...new Set([...order, ...boxes.keys()])].filter((key) => boxes.get(key)?.checked);
    const list = make("ol", { className: "order" });
    order.forEach((key, place) => {
      const time = boxes.get(key).getAttribute("aria-label");
      const row = list.appendChild(make("li"));
      row.append(make("b", { textContent: place + 1 }), make("span", { textContent: time }));
      row.append(make("input", { type: "hidden", name: "favourites", value: key }));
      if (!place) return;
      const up = row.appendChild(make("button", { type: "button", className: "quiet", textContent: "↑" }));
      up.setAttribute("aria-label", `${favourites.dataset.up}: ${time}`);
      up.addEventListener("click", () => {
        order.splice(place - 1, 2, key, order[place - 1]);
        draw();
        favourites.querySelectorAll("button")[Math.max(0, place - 2)].focus();
      });
    });
    favourites.replaceChildren(order.length ? list : make("p", { textContent: favourites.dataset.none }));
  };
  document.getElementById("timeslots").addEventListener("change", draw);
  addEventListener("pageshow", draw); // by then, going back has restored the ticks
}

async function fetched(address, options) {
  const response = await fetch(address, options).catch(() => null);
  return response?.ok ? new DOMParser().parseFromString(await response.text(), "text/html") : null;
}
