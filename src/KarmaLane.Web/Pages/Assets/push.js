// The card that turns pushes on and off. The server draws each of its states, and this shows the one that holds.

const pushCard = document.getElementById("push");
if (pushCard) offerPush(pushCard);

/** @param {HTMLElement} card */
async function offerPush(card) {
  /** @param {"on" | "off" | "blocked" | "failed"} state */
  const show = state => {
    for (const part of card.querySelectorAll("[data-state]")) {
      part.toggleAttribute("hidden", !part.getAttribute("data-state")?.split(" ").includes(state));
    }
  };

  const pushes = (await worker)?.pushManager;
  const form = card.querySelector("form");
  if (!pushes || !form || !("Notification" in window)) return;

  const held = await pushes.getSubscription();
  if (Notification.permission === "denied") show("blocked");
  else show(held && held.endpoint === card.dataset.endpoint ? "on" : "off");

  form.addEventListener("submit", async event => {
    event.preventDefault();
    if (form.classList.contains("sending")) return;
    try {
      if ((await Notification.requestPermission()) !== "granted") throw new Error("Not allowed");

      // One that the server does not know may be dead, or for another key.
      await (await pushes.getSubscription())?.unsubscribe();
      const subscription = await pushes.subscribe({ userVisibleOnly: true, applicationServerKey: card.dataset.key });
      const { endpoint, keys } = subscription.toJSON();
      for (const [name, value] of Object.entries({ endpoint, ...keys })) {
        form.querySelector(`input[name=${name}]`)?.setAttribute("value", value ?? "");
      }
      form.submit();
    } catch {
      show(Notification.permission === "denied" ? "blocked" : "failed");
      setTimeout(release);
    }
  });
}
