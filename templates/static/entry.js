// Conveniences of the request and offer forms, which work without them.

// A form's hints follow its courses and times.
const form = document.querySelector("[data-hints]");
if (form) {
  let latest = 0;
  const refresh = async () => {
    const turn = ++latest;
    const asked = [...new FormData(form)].filter(([name, value]) => value && /^(courses|timeslots|university|about|hours_(\d|zone|kept))$/.test(name));
    const page = await fetched(`${form.dataset.hints}?${new URLSearchParams(asked)}`);
    if (!page || turn !== latest) return;
    for (const fresh of page.querySelectorAll("[data-fresh]")) {
      const shown = document.getElementById(fresh.id);
      if (shown && shown.innerHTML !== fresh.innerHTML) shown.innerHTML = fresh.innerHTML;
    }
  };
  for (const button of form.querySelectorAll("[data-check]")) button.remove();
  for (const link of form.querySelectorAll("[data-aside]")) link.hidden = false;
  form.addEventListener("change", ({ target }) => (target.closest("#courses, #timeslots, #university") ? refresh() : null));
}

// The answers are kept as a draft while they are given, and before any link or other form leads away from them.
if (form?.matches("[data-draft]")) {
  let timer = null;
  let saving = null;
  const save = () => {
    clearTimeout(timer);
    timer = null;
    const body = new URLSearchParams([...new FormData(form), ["draft", "yes"]]);
    const request = fetch(form.getAttribute("action"), { method: "POST", body, keepalive: true }).catch(() => null);
    return (saving = request).finally(() => (saving = saving === request ? null : saving));
  };
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(save, 1000);
  };
  const first = async (event, then) => {
    if (!timer && !saving) return;
    event.preventDefault();
    await (timer ? save() : saving);
    setTimeout(then);
  };
  form.addEventListener("input", soon);
  form.addEventListener("change", soon);
  document.addEventListener("visibilitychange", () => (timer ? save() : null));
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='/']");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) first(event, () => location.assign(link.href));
  });
  document.addEventListener("submit", (event) => {
    if (event.target !== form) return first(event, () => event.target.requestSubmit(event.submitter));
    clearTimeout(timer);
    timer = null;
  });

  // A course from the catalogue is added once, so that it can be taken off again.
  if (new URLSearchParams(location.search).has("course")) {
    history.replaceState(null, "", location.pathname);
    for (const back of document.querySelectorAll("[name=back]")) back.value = location.pathname;
    if (document.querySelector("[data-added]")) save();
  }
}

// The menus that rank a lecturer's times become a list of those that fit. A new one comes last, and buttons move it up.
const favourites = document.querySelector("[data-favourites]");
if (favourites) {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  let order = [];
  const draw = () => {
    const times = new Map([...form.querySelectorAll("[data-time]")].map((time) => [time.dataset.time, time.textContent]));
    order = [...new Set([...order, ...times.keys()])].filter((key) => times.has(key));
    const [list, scrolled] = [make("ol", { className: "order" }), favourites.firstElementChild.scrollTop];
    order.forEach((key, place) => {
      const row = list.appendChild(make("li"));
      row.append(make("b", { textContent: place + 1 }), make("span", { textContent: times.get(key) }));
      row.append(make("input", { type: "hidden", name: "favourites", value: key }));
      for (const [sign, label, to] of [["⇈", favourites.dataset.top, 0], ["↑", favourites.dataset.up, place - 1]]) {
        if (place < (sign === "↑" ? 1 : 2)) continue;
        const button = row.appendChild(make("button", { type: "button", className: "quiet", textContent: sign }));
        button.setAttribute("aria-label", `${label}: ${times.get(key)}`);
        button.addEventListener("click", () => {
          order.splice(to, 0, ...order.splice(place, 1));
          draw();
          favourites.querySelectorAll("li")[to || 1].lastChild.focus();
          form.dispatchEvent(new Event("input"));
        });
      }
    });
    favourites.replaceChildren(order.length ? list : make("p", { textContent: favourites.dataset.none }));
    list.scrollTop = scrolled;
  };
  document.getElementById("timeslots").addEventListener("change", draw);
  draw();
}
