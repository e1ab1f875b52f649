// @ts-check
// The service worker of one scheme's commuter pages. It shows pushes, and keeps the pass for when there is no connection.
"use strict";

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const Home = worker.registration.scope;
const Pass = `${Home}/pass`;

// At the roadside, a signal that is too weak is as bad as none.
const PatienceMilliseconds = 15_000;

/** Saving and forgetting take turns, so that a slow save cannot bring back a pass after signing out. */
let turn = Promise.resolve();

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("activate", event => {
  inTurn(save);
  event.waitUntil(worker.clients.claim());
});
worker.addEventListener("message", event => event.waitUntil(inTurn(save)));

worker.addEventListener("fetch", event => {
  const { request } = event;
  const path = new URL(request.url).pathname;
  if (request.method === "POST" && path.endsWith("/sign-out")) event.waitUntil(inTurn(forget));
  if (request.method !== "GET") return;
  if (request.mode === "navigate") event.respondWith(visit(event));
  else if (path.startsWith("/assets/")) event.respondWith(saved(request.url).then(asset => asset ?? fetch(request)));
});

worker.addEventListener("push", event => {
  /** @type {{ title: string, body: string, path: string }} */
  const { title, body, path } = event.data?.json();

  // The tag makes a repeat take the place of the first.
  const options = { body, tag: `${title} ${body}`, data: path, icon: "/assets/icon-192.png" };
  event.waitUntil(Promise.all([worker.registration.showNotification(title, options), inTurn(save)]));
});

worker.addEventListener("notificationclick", event => {
  event.notification.close();
  event.waitUntil(worker.clients.openWindow(event.notification.data));
});

/** The page as the server has it, or else the saved pass. @param {FetchEvent} event */
async function visit(event) {
  const isToday = event.request.url.split(/[?#]/)[0] === Home;
  const answer = fetch(event.request);

  // A redirect may lead to signing in, which means that the session has ended.
  const mayHaveChanged = answer.then(page => isToday || page.type === "opaqueredirect", () => false);
  event.waitUntil(mayHaveChanged.then(changed => (changed ? inTurn(save) : undefined)));

  /** @type {Promise<null>} */
  const tooLate = new Promise(resolve => isToday && setTimeout(resolve, PatienceMilliseconds, null));
  const page = await Promise.race([answer, tooLate]).catch(() => null);
  return page && !(isToday && page.status >= 500) ? page : ((await saved(Pass)) ?? answer);
}

async function save() {
  const page = await fetch(Pass, { signal: AbortSignal.timeout(PatienceMilliseconds) });
  if ([401, 403, 404].includes(page.status)) return forget();
  if (!page.ok) return;

  const paths = (await page.clone().text()).match(/(?<=")\/assets\/[^"]+/g) ?? [];
  const wanted = new Set(paths.map(path => new URL(path, Home).href));
  const cache = await caches.open(Home);
  await cache.put(Pass, page);
  for (const kept of await cache.keys()) {
    if (!wanted.delete(kept.url) && kept.url !== Pass) await cache.delete(kept);
  }
  await cache.addAll([...wanted]);
}

async function forget() {
  await caches.delete(Home);
  for (const notification of await worker.registration.getNotifications()) notification.close();
  await (await worker.registration.pushManager.getSubscription())?.unsubscribe();
}

/** @param {string} url */
function saved(url) {
  return caches.match(url, { cacheName: Home, ignoreVary: true });
}

/** A failure leaves what was saved, and the next visit tries again. @param {() => Promise<void>} work */
function inTurn(work) {
  return (turn = turn.then(work).catch(() => {}));
}
