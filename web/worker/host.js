// Finds out whether the host still has Trellis, so that the offline copy does not hide what has taken its place.

import { CACHE, discard, held, scope, worker } from "./copy.js";

/** An entry in the cache which says that the host last answered with another page. */
const DISPLACED = "displaced";

/** This computer answers at once, and its ports often change hands. A distant host is not waited for. */
const PATIENCE_MS = /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(scope).hostname) ? 500 : 0;

/** @param {string} address */
async function ask(address) {
  const response = await fetch(address, { cache: "no-cache" });
  const text = await response.text();
  return { response, isTrellis: response.ok && text.includes("trellis-release") };
}

/**
 * Asks the host, acts on its answer, and returns whether it has something else to show.
 * A server error, or a redirect to a sign-in page, says nothing about that.
 */
async function inquire() {
  const cache = await caches.open(CACHE);
  try {
    const page = await ask("./");
    const script = page.isTrellis ? page : await ask("sw.js");
    const answered = page.response.ok || page.response.status === 404 || page.response.status === 410;
    const isMissing = !script.isTrellis && answered && [404, 410].includes(script.response.status);
    if (isMissing && !(await ask("index.html")).isTrellis) {
      await Promise.all([worker.registration.unregister(), discard()]);
      return true;
    }
    // A page at every address is another program, or a network's sign-in page. It is shown, but the copy stays.
    if (!script.isTrellis && page.response.ok && !page.response.redirected) {
      await cache.put(DISPLACED, new Response());
      return true;
    }
  } catch {
    // Out of reach.
  }
  await cache.delete(DISPLACED);
  return false;
}

/**
 * Whether a visit should go to the host, and not to the offline copy.
 * @param {FetchEvent} visit
 */
export async function isDisplaced(visit) {
  const answer = inquire();
  visit.waitUntil(answer);
  const wasDisplaced = Boolean(await held(DISPLACED));
  const patience = wasDisplaced ? 3000 : PATIENCE_MS;
  return Promise.race([answer, new Promise((resolve) => setTimeout(resolve, patience, false))]);
}
