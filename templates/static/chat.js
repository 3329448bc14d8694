// Sends the chat's form without a page load. New bubbles are added to the log, so that screen readers say only those.
const chat = document.getElementById("chat");
if (chat) {
  const [log, box] = [document.getElementById("log"), chat.elements.text];
  let [sending, isPainted] = [false, false];

  const scrollClear = (part) => scrollBy(0, Math.max(0, part.getBoundingClientRect().bottom - chat.querySelector(".dock").getBoundingClientRect().top + 8));
  const showWeek = () => {
    const week = chat.querySelector(".week-of-chat[open]");
    if (week) scrollClear([...week.querySelectorAll(".error, [data-fit]")].at(-1));
    return week;
  };

  // The replies are read from their start, unless that would hide a week that has just opened, or a question's buttons.
  const tidy = (wasOpen) => {
    (document.getElementById("latest") ?? log).scrollIntoView({ block: "start" });
    const taps = chat.querySelector("#replies > .taps:first-of-type:has(button)");
    if (wasOpen && chat.querySelector(".week-of-chat[open]:not(:has(.error))")) return;
    if (!showWeek() && taps && !chat.querySelector("#private-link")) scrollClear(taps);
  };

  const show = (page) => {
    const fresh = page.getElementById("log");
    const isNext = Number(fresh.dataset.turn) === Number(log.dataset.turn) + 1;
    document.getElementById("latest")?.removeAttribute("id");
    const bubbles = [...fresh.children];
    // A result may have joined the log just before the latest message.
    const earlier = bubbles.slice(0, Math.max(0, bubbles.findIndex((bubble) => bubble.id === "latest")));
    const known = earlier.map((bubble) => bubble.textContent).lastIndexOf(log.lastElementChild?.textContent) + 1;
    if (isNext) log.append(...bubbles.slice(known || earlier.length));
    else log.replaceChildren(...bubbles);
    log.dataset.turn = fresh.dataset.turn;
    for (const part of page.querySelectorAll("noscript")) part.remove();
    const places = [...chat.querySelectorAll(".strip")].map((strip) => strip.scrollLeft);
    for (const part of ["#result", "#replies", "#draft", ".site nav"]) document.querySelector(part).replaceWith(page.querySelector(part));
    chat.querySelectorAll(".strip").forEach((strip, n) => (strip.scrollLeft = places[n] ?? 0));
    enhance(chat);
    document.dispatchEvent(new Event("awaiting"));
    isPainted = false;
    return isNext;
  };

  chat.addEventListener("submit", async (event) => {
    if (event.submitter?.name === "go") return;
    event.preventDefault();
    const [button, typed] = [event.submitter, box.value];
    if (sending || !(typed.trim() || button?.name)) return;
    sending = true;
    const wasOpen = chat.querySelector(".week-of-chat[open]");
    const page = await fetched(chat.action, { method: "POST", body: new URLSearchParams(new FormData(chat, button)) });
    sending = false;
    chat.querySelector("[role=alert]")?.remove();
    if (!page?.getElementById("log")) {
      const notice = Object.assign(document.createElement("p"), { className: "error", role: "alert" });
      notice.textContent = chat.dataset.failed;
      box.parentElement.before(notice);
      return;
    }
    if (show(page) && button?.name !== "tap" && box.value.startsWith(typed)) box.value = box.value.slice(typed.length);
    // A tap that needs no typing must not bring up a phone's keyboard.
    const isTouch = button?.name && matchMedia("(pointer: coarse)").matches && !/^edit:(name|id|email)/.test(button.value);
    if (!isTouch) box.focus({ preventScroll: true });
    tidy(wasOpen);
  });

  // What is painted is kept before a link or another form leads away from it.
  const first = async (event, then) => {
    if (!isPainted) return;
    event.preventDefault();
    isPainted = false;
    await fetch(chat.action, { method: "POST", body: new URLSearchParams([...new FormData(chat), ["draft", "yes"]]) }).catch(() => null);
    then();
  };
  for (const type of ["pointerdown", "click", "keydown", "input"]) {
    chat.addEventListener(type, ({ target }) => (isPainted ||= Boolean(target.closest("#timeslots"))), true);
  }
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='/']");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) first(event, () => location.assign(link.href));
  });
  document.addEventListener("submit", (event) => {
    if (event.target !== chat) first(event, () => event.target.requestSubmit(event.submitter));
  });
  chat.addEventListener("click", ({ target }) => (target.matches(".week-of-chat > summary") ? setTimeout(showWeek) : null));

  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    chat.requestSubmit();
  });
  document.addEventListener("redrawn", () => scrollClear(document.getElementById("result")));
  if (document.getElementById("latest")) tidy();
}
