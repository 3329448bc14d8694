// While a result is awaited, /me or the chat asks whether anything has changed, less and less often, and redraws it.
(() => {
  const [FIRST, WATCHING, LONGEST, PATIENCE] = [400, 3000, 30000, 30 * 60000];
  const shown = () => document.getElementById("result");
  const ask = (address) => fetch(address, { signal: AbortSignal.timeout?.(LONGEST) });
  const progress = (root) => root.querySelector("[data-first-run] progress");
  let timer, wait, until, busy;

  function start(delay) {
    [wait, until] = [FIRST, Date.now() + PATIENCE];
    plan(delay);
  }

  function plan(delay) {
    clearTimeout(timer);
    if (shown()?.dataset.mark && !document.hidden && Date.now() < until) timer = setTimeout(check, delay);
  }

  async function check() {
    if (busy) return;
    busy = true;
    try {
      const answer = await ask("/me/live");
      if (answer.status === 403) until = 0;
      if (answer.ok && ((await answer.text()) !== shown().dataset.mark || progress(shown()))) await redraw();
    } catch {
      // Offline for now: the next turn tries again.
    }
    busy = false;
    wait = Math.min(wait * 1.25, progress(shown()) ? WATCHING : LONGEST);
    plan(wait * (0.8 + Math.random() * 0.4));
  }

  // What is open, typed or focused stays so.
  async function redraw() {
    const old = shown();
    const page = new DOMParser().parseFromString(await (await ask(old.dataset.page)).text(), "text/html");
    const fresh = page.getElementById("result");
    if (!fresh || !old.isConnected) return;
    if (fresh.dataset.person !== old.dataset.person) return location.replace(old.dataset.page);
    const [before, after] = [old, fresh].map((root) => root.querySelector(".lead, .empty, .told").textContent.trim());
    if (progress(fresh)) progress(old)?.setAttribute("value", progress(fresh).value);
    if (fresh.textContent === old.textContent) return void (old.dataset.mark = fresh.dataset.mark);
    const focused = old.contains(document.activeElement) && document.activeElement;
    for (const one of old.querySelectorAll("details[id], input[id]")) {
      const twin = page.getElementById(one.id);
      if (twin && "open" in one) twin.open = one.open;
      else if (twin && one.value !== one.defaultValue) twin.value = one.value;
    }
    old.replaceWith(fresh);
    window.enhance?.(fresh);
    document.dispatchEvent(new Event("redrawn"));
    if (focused) (document.getElementById(focused.id) ?? fresh).focus({ preventScroll: true });
    if (before === after) return;
    document.querySelector("main > .notice.good")?.remove();
    const news = document.getElementById("news");
    news.textContent = `${news.dataset.text} ${after}`;
  }

  document.addEventListener("visibilitychange", () => start(0));
  document.addEventListener("awaiting", () => start(FIRST));
  start(FIRST);
})();
