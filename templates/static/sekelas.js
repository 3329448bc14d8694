// Conveniences only: every page works without this file.

for (const button of document.querySelectorAll("[data-copy]")) {
  const field = document.getElementById(button.dataset.copy);
  field.addEventListener("focus", () => field.select());
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(field.value);
    button.textContent = button.dataset.done;
  });
}

// A day's name ticks or clears its whole row of the week grid.
for (const row of document.querySelectorAll(".times .days")) {
  const boxes = [...row.querySelectorAll("input")];
  const button = Object.assign(document.createElement("button"), { type: "button" });
  button.textContent = row.firstElementChild.textContent;
  button.addEventListener("click", () => {
    const tick = boxes.some((box) => !box.checked);
    for (const box of boxes) box.checked = tick;
  });
  row.firstElementChild.replaceWith(button);
  document.querySelector("[data-days-hint]").hidden = false;
}

// While a run is under way, show its release as soon as there is one.
const watching = document.querySelector("[data-watch]");
if (watching) {
  const timer = setInterval(async () => {
    const response = await fetch("/healthz").catch(() => null);
    if (response?.ok && ((await response.json()).release ?? 0) > Number(watching.dataset.watch)) {
      clearInterval(timer);
      location.replace(location.pathname);
    }
  }, 1500);
}
