// Sends the chat's form without a page load. New bubbles are added to the log, so that screen readers say only those.
const chat = document.getElementById("chat");
if (chat) {
  const [log, box] = [document.getElementById("log"), chat.elements.text];
  let sending = false;

  const tidy = () => {
    // A grid with ticks in it needs its button only once it has been touched.
    const button = chat.querySelector("[data-picked]");
    if (button && chat.querySelector(".times :checked")) button.hidden = true;
    (document.getElementById("latest") ?? log).scrollIntoView({ block: "start" });
  };

  const show = (page) => {
    const fresh = page.getElementById("log");
    const isNext = Number(fresh.dataset.turn) === Number(log.dataset.turn) + 1;
    document.getElementById("latest")?.removeAttribute("id");
    const bubbles = [...fresh.children];
    if (isNext) log.append(...bubbles.slice(Math.max(0, bubbles.findIndex((bubble) => bubble.id === "latest"))));
    else log.replaceChildren(...bubbles);
    log.dataset.turn = fresh.dataset.turn;
    for (const part of ["#replies", ".site nav"]) document.querySelector(part).replaceWith(page.querySelector(part));
    enhance(chat);
    return isNext;
  };

  chat.addEventListener("submit", async (event) => {
    event.preventDefault();
    const [button, typed] = [event.submitter, box.value];
    if (sending || !(typed.trim() || button?.name)) return;
    sending = true;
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
    box.focus({ preventScroll: true });
    tidy();
  });

  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    chat.requestSubmit();
  });
  chat.addEventListener("change", ({ target }) => target.closest(".times")?.querySelector("[data-picked]").removeAttribute("hidden"));
  if (document.getElementById("latest")) tidy();
}
