// Conveniences for lists of people: every page works without this file.

// A selection: the box for the whole page, Shift for a range, and the count.
const list = document.querySelector("form.selection");
if (list?.elements.scope) {
  const boxes = [...list.querySelectorAll("[name=person]")];
  const [whole, scope] = [list.querySelector("[data-page] input"), list.elements.scope];
  const words = scope.options[0].text;
  let last;
  const show = () => {
    const count = boxes.filter((box) => box.checked).length;
    whole.checked = count === boxes.length;
    whole.indeterminate = count > 0 && !whole.checked;
    scope.options[0].text = `${words} (${count})`;
  };
  const tick = (some, on) => some.forEach((box) => (box.checked = on));
  whole.parentElement.hidden = false;
  list.addEventListener("click", ({ target, shiftKey }) => {
    const at = boxes.indexOf(target);
    if (target === whole) tick(boxes, whole.checked);
    else if (at < 0) return;
    else if (shiftKey && last !== undefined) tick(boxes.slice(Math.min(at, last), Math.max(at, last) + 1), target.checked);
    last = at < 0 ? undefined : at;
    scope.value = "ticked";
    show();
  });
  scope.addEventListener("change", () => {
    tick(boxes, scope.value !== "ticked");
    show();
  });
  addEventListener("pageshow", show);
}

// After an action, the list is scrolled to where it was.
if (document.querySelector(".filters")) {
  const name = `scroll ${location.pathname}`;
  const kept = sessionStorage.getItem(name);
  if (kept && new URLSearchParams(location.search).has("done")) {
    addEventListener("load", () => requestAnimationFrame(() => scrollTo(0, Number(kept))));
  }
  sessionStorage.removeItem(name);
  addEventListener("submit", ({ target }) => target.method === "post" && sessionStorage.setItem(name, scrollY));
}

// Suggestions while a name is typed. `{role}` in their address stands for that field of the form.
for (const field of document.querySelectorAll("[data-suggest]")) {
  const options = Object.assign(document.createElement("datalist"), { id: `${field.id}-options` });
  field.after(options);
  field.setAttribute("list", options.id);
  let timer;
  const suggest = async () => {
    const text = field.value;
    const address = new URL(field.dataset.suggest.replace("{role}", field.form.elements.role?.value), location);
    address.searchParams.set("q", text);
    const response = await fetch(address).catch(() => null);
    const found = response?.ok ? await response.json() : [];
    if (field.value === text) options.replaceChildren(...found.map(({ label, hint }) => new Option(hint, label)));
  };
  field.addEventListener("input", () => {
    field.form.querySelectorAll("[name=match]").forEach((match) => (match.checked = false));
    clearTimeout(timer);
    timer = setTimeout(suggest, 150);
  });
}
