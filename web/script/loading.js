// What the page shows until the calculator has arrived, and when it starts to fetch it.

import { framed } from "./address.js";
import { byId } from "./dom.js";

/** @type {(value?: unknown) => void} */
let begin;

/** Resolves when the calculator is needed. An embed waits until it is near the screen. */
export const wanted = new Promise((resolve) => (begin = resolve));

export function wantNow() {
  begin();
}

if (framed) {
  // Browsers allow the margin only where the host's page has this one's origin.
  const near = { rootMargin: "100%" };
  const watcher = new IntersectionObserver((seen) => seen.some((entry) => entry.isIntersecting) && wantNow(), near);
  watcher.observe(document.documentElement);
  void wanted.then(() => watcher.disconnect());
} else {
  wantNow();
}

/** @param {number} done */
export function showLoading(done) {
  /** @type {HTMLProgressElement} */ (byId("loaded")).value = done;
  byId("loaded-share").textContent = `${Math.floor(100 * Math.min(done, 1))}%`;
}

export function endLoading() {
  byId("loading").hidden = true;
}

/**
 * The page's policy lets its own tags load from anywhere, by their nonce, since WebKit gives "self" no meaning in a
 * sandboxed frame. Now that the address is known, this holds them to it.
 * @param {string} folder
 */
export function narrowPolicy(folder) {
  const { origin, protocol } = new URL(folder);
  if (!protocol.startsWith("http") || origin.includes("[") || !document.querySelector("link[rel=stylesheet]")) return;
  const content = `script-src 'self' ${origin} 'wasm-unsafe-eval'; style-src 'self' ${origin}; worker-src 'self' blob:`;
  const policy = { httpEquiv: "Content-Security-Policy", content };
  document.head.append(Object.assign(document.createElement("meta"), policy));
}
