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

// A draft, or a page that waits for the first rosters, shows its result as soon as it has one.
if (document.querySelector("[data-unfinished]")) {
  const timer = setInterval(async () => {
    const page = await fetched(location.pathname);
    if (page && !page.querySelector("[data-unfinished]")) {
      clearInterval(timer);
      location.replace(location.pathname);
    }
    const progress = page?.querySelector("[data-first-run]");
    if (progress) document.querySelector("[data-first-run]")?.replaceWith(progress);
  }, 1500);
}

async function fetched(address, options) {
  const response = await fetch(address, options).catch(() => null);
  return response?.ok ? new DOMParser().parseFromString(await response.text(), "text/html") : null;
}
