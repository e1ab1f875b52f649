// @ts-check
// Conveniences only: every page works without this script.
"use strict";

const RefreshMilliseconds = 5_000;
const PendingMilliseconds = 700;

// While a form is on its way, its button shows it and a second press is ignored.
document.addEventListener("submit", event => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (form.classList.contains("sending")) return event.preventDefault();
  form.classList.add("sending");
  event.submitter?.classList.add("busy");
  setTimeout(release, 30_000);
});
addEventListener("pageshow", release);

function release() {
  for (const element of document.querySelectorAll(".sending, button.busy")) element.classList.remove("sending", "busy");
}

for (const button of document.querySelectorAll("button[data-copy]")) {
  if (!(button instanceof HTMLElement) || !navigator.clipboard) continue;
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy ?? "")?.textContent ?? "");
    button.textContent = "Copied";
  });
}

const live = document.getElementById("live");
const state = document.getElementById("live-state");
const toggle = document.getElementById("live-switch");
if (live && state && toggle) keepFresh(live, state, toggle);
else document.querySelectorAll("[data-pending]").forEach(awaitContent);

/** Asks again for a part that the server was still working out. @param {Element} region */
function awaitContent(region) {
  if (!region.hasAttribute("data-pending")) return;
  setTimeout(() => refresh(region).then(() => awaitContent(region), () => location.reload()), PendingMilliseconds);
}

/** @param {Element} region */
async function refresh(region) {
  const response = await fetch(location.href, { headers: { Accept: "text/html" }, signal: AbortSignal.timeout(20_000) });
  if (response.redirected) return location.reload();
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const fresh = page.getElementById(region.id);
  if (!fresh) throw new Error(response.statusText);
  replace(region, fresh);

  // The heading names the open day, which moves on.
  if (page.title === document.title) return;
  document.title = page.title;
  document.querySelector("h1")?.replaceChildren(page.querySelector("h1")?.textContent ?? "");
}

/** @param {HTMLElement} region @param {HTMLElement} state @param {HTMLElement} toggle */
function keepFresh(region, state, toggle) {
  let paused = false;

  /** @param {string} text */
  const show = text => {
    if (state.textContent !== text) state.textContent = text;
    state.classList.toggle("on", text === "Live");
  };

  const schedule = () => setTimeout(tick, region.hasAttribute("data-pending") ? PendingMilliseconds : RefreshMilliseconds);

  const tick = async () => {
    if (!paused && !document.hidden) {
      const outcome = await refresh(region).then(() => "Live", () => "Out of date: trying again");
      if (!paused) show(outcome);
    }
    schedule();
  };

  toggle.hidden = false;
  toggle.addEventListener("click", () => {
    paused = !paused;
    toggle.textContent = paused ? "Resume updates" : "Pause updates";
    show(paused ? "Paused" : "Live");
  });
  show("Live");
  schedule();
}

/** Swaps in new content, and keeps the reader's place: what has the focus, and which tables are open.
 * @param {Element} region @param {Element} fresh */
function replace(region, fresh) {
  const stops = () => [...region.querySelectorAll("a, summary")];
  const focused = stops().find(stop => stop === document.activeElement)?.textContent;
  const open = [...region.querySelectorAll("details")].map(details => details.open);
  fresh.querySelectorAll("details").forEach((details, index) => (details.open = open[index] ?? false));
  region.toggleAttribute("data-pending", fresh.hasAttribute("data-pending"));
  region.replaceChildren(...fresh.childNodes);
  const again = stops().find(stop => stop.textContent === focused);
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
}
