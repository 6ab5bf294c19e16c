// Installing, saying whether the page works offline, and taking a new release when the user chooses to.

import { framed, write } from "./address.js";
import { byId } from "./dom.js";
import { folder } from "./load.js";
import { currentLink } from "./page.js";

const CHECK_EVERY_MS = 3_600_000;

const release = document.querySelector("meta[name=release]")?.getAttribute("content");

/** @param {string} words */
function say(words) {
  byId("offline-status").textContent = words;
}

/**
 * Has a service worker fill any gaps in its copy.
 * @param {ServiceWorker} worker
 * @returns {Promise<{release: string, missing: string[]}>}
 */
function check(worker) {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => resolve(data);
    worker.postMessage("check", [port2]);
  });
}

/**
 * Follows a service worker through its life.
 * @param {ServiceWorkerRegistration} registration
 * @param {ServiceWorker | null} worker
 */
function follow(registration, worker) {
  const step = async () => {
    if (worker?.state === "activated") {
      const { missing } = await check(worker);
      say(missing.length === 0 ? "Ready for offline use." : `Not ready for offline use: ${missing[0]} is missing.`);
    } else if (worker?.state === "installed" && registration.active) {
      // With the old copy lost, this page came from the host and is the new release already.
      if ((await check(worker)).release === release) worker.postMessage("activate");
      else byId("update").hidden = false;
    } else if (worker?.state === "redundant" && !registration.active) {
      say("Not ready for offline use: the site's files could not all be stored. Reload to try again.");
    }
  };
  worker?.addEventListener("statechange", step);
  void step();
}

/** @param {ServiceWorkerRegistration} registration */
function offerUpdates(registration) {
  byId("update-later").onclick = () => (byId("update").hidden = true);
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
  if (framed) return;
  if (!release) {
    return say(location.protocol === "file:" ? "This file works offline." : "Save this file to use it offline.");
  }
  if (!isSecureContext) return say("Not ready for offline use: that needs an https address.");
  // Only Safari on an iPhone or iPad has this, and it never offers to install.
  byId("home-screen").hidden = navigator.standalone !== false;
  say("Getting ready for offline use…");
  try {
    const registration = await navigator.serviceWorker.register(new URL("sw.js", folder), { updateViaCache: "none" });
    const { active, waiting, installing } = registration;
    for (const worker of [active, waiting, installing]) follow(registration, worker);
    registration.addEventListener("updatefound", () => follow(registration, registration.installing));
    offerUpdates(registration);
  } catch {
    say("Not ready for offline use: the browser's storage is blocked, or the host does not serve sw.js.");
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
