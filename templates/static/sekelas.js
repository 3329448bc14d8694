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
