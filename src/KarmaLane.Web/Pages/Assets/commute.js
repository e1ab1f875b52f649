// The commuter's pages: installing the service worker, and keeping Today current.

// Everyone hears of a settlement at the same moment, and should not all ask at once.
const SpreadMilliseconds = 4_000;
const RetryMilliseconds = 15_000;

const worker = installWorker();
if (document.getElementById("settlements")) followSettlements();

/** One for each scheme, so that each has its own saved pass and its own pushes. */
async function installWorker() {
  const scope = document.querySelector("link[rel=manifest]")?.getAttribute("data-scope");
  if (!scope || !("serviceWorker" in navigator)) return null;
  try {
    await navigator.serviceWorker.register("/assets/worker.js", { scope });
    return await navigator.serviceWorker.ready;
  } catch {
    // Refused in some private windows, and where the reader forbids storage.
    return null;
  }
}

/** Listens only while the page is in view, since a browser has few connections to spare. */
function followSettlements() {
  /** @type {EventSource | undefined} */
  let events;
  let timer = 0;

  /** @param {() => void} work @param {number} least */
  const schedule = (work, least) => {
    clearTimeout(timer);
    timer = setTimeout(work, least + Math.random() * SpreadMilliseconds);
  };

  const listen = () => {
    events?.close();
    const drawn = document.getElementById("settlements")?.dataset;
    if (document.hidden || !drawn?.events) return;
    const stream = (events = new EventSource(drawn.events));

    // Every event's id says how far the scheme has come, and the page says how far it had when it was drawn.
    for (const type of ["listening", "day-settled", "scheme-ended"]) {
      stream.addEventListener(type, event => {
        if (event.lastEventId === drawn.heard) return;
        stream.close();
        schedule(() => updateToday().then(done => done && listen(), () => schedule(listen, RetryMilliseconds)), 0);
      });
    }

    // A browser connects again after a lost connection, but not after a refusal.
    stream.addEventListener("error", () => stream.readyState === EventSource.CLOSED && schedule(listen, RetryMilliseconds));
  };

  document.addEventListener("visibilitychange", listen);
  listen();
}

/** @returns False if the reader has typed something, and is only told that there is news. */
async function updateToday() {
  const [main, notice] = [document.querySelector("main"), document.getElementById("settlements")];
  if (!main || !notice?.dataset.page) return false;
  const response = await fetch(notice.dataset.page, { signal: AbortSignal.timeout(20_000) });
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("main");
  if (!response.ok || !fresh) throw new Error(response.statusText);
  worker.then(registration => registration?.active?.postMessage("save"));

  if ([...main.querySelectorAll("input")].some(input => input.type === "text" && input.value !== input.defaultValue)) {
    notice.hidden = false;
    return false;
  }

  replace(main, fresh);
  announce(notice.dataset.updated ?? "");
  return true;
}

/** Tells a screen reader, which speaks only of changes to a region that it already knows. @param {string} text */
function announce(text) {
  const status = Object.assign(document.createElement("p"), { className: "unseen", role: "status" });
  document.querySelector("main")?.append(status);
  setTimeout(() => (status.textContent = text), 100);
}
