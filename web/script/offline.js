// Installing, and taking a new release when the user chooses to.

import { framed, write } from "./address.js";
import { byId } from "./dom.js";
import { currentLink } from "./page.js";

const CHECK_EVERY_MS = 3_600_000;

/** @param {ServiceWorkerRegistration} registration */
function offerUpdates(registration) {
  const banner = byId("update");
  /** @param {ServiceWorker | null} worker */
  const watch = (worker) => {
    const check = () => {
      // With no active worker this is the first install, not an update.
      if (worker?.state === "installed" && registration.active) banner.hidden = false;
    };
    worker?.addEventListener("statechange", check);
    check();
  };
  watch(registration.waiting);
  watch(registration.installing);
  registration.addEventListener("updatefound", () => watch(registration.installing));

  byId("update-later").onclick = () => (banner.hidden = true);
  byId("update-now").onclick = async () => {
    // The address carries the inputs across. A broken engine must not hold up its own repair.
    if (byId("failure").hidden) write(await currentLink());
    const worker = registration.waiting;
    if (!worker) return location.reload(); // another tab took it first
    worker.addEventListener("statechange", () => worker.state === "activated" && location.reload());
    worker.postMessage("activate");
  };

  // An installed app may stay open for weeks.
  let checked = Date.now();
  document.addEventListener("visibilitychange", () => {
    if (document.hidden || Date.now() - checked < CHECK_EVERY_MS) return;
    checked = Date.now();
    registration.update().catch(() => {});
  });
}

export async function workOffline() {
  if (framed || !document.querySelector("link[rel=manifest]")) return;
  try {
    offerUpdates(await navigator.serviceWorker.register("sw.js", { updateViaCache: "none" }));
  } catch {
    // Not a secure origin, or storage is blocked: the page still works online.
  }
}

addEventListener("beforeinstallprompt", (event) => {
  event.preventDefault();
  const button = byId("install");
  button.hidden = false;
  button.onclick = () => {
    button.hidden = true;
    void /** @type {Event & {prompt(): Promise<void>}} */ (event).prompt();
  };
});
