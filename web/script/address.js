// Keeps the scenario in the address bar, so that links and Back work.

/** A frame shares its host's history, so it must add nothing to it. */
export const framed = window.top !== window;

/** The page's address without its scenario. */
export function pageAddress() {
  return location.href.split("#")[0];
}

/** Typing in one field makes one history entry, until it pauses this long. */
const PAUSE_MS = 1500;
/** Safari refuses more than 100 history changes in 30 s. So after this many they come one a second. */
const BUDGET = 60;

let lastField = "";
let lastEditAt = 0;
let entryDue = false;
let timer = 0;
/** @type {number[]} */
let writes = [];

/**
 * Notes an edit that Back should undo.
 * @param {string} field
 */
export function noteEdit(field) {
  const now = performance.now();
  if (field !== lastField || now - lastEditAt > PAUSE_MS) entryDue = true;
  lastField = field;
  lastEditAt = now;
}

/** @param {string} link */
export function showLink(link) {
  clearTimeout(timer);
  const now = performance.now();
  writes = writes.filter((at) => now - at < 30_000);
  // Changing the address is slow enough to cost a frame, so the answer is painted first.
  const wait = writes.length < BUDGET ? 0 : writes[writes.length - 1] + 1000 - now;
  timer = setTimeout(() => write(link), Math.max(wait, 25));
}

/**
 * Goes to a link, as a click on it would.
 * @param {string} link
 */
export function goTo(link) {
  if (framed) location.replace(`${pageAddress()}#${link}`);
  else location.hash = link;
}

/** @param {string} link */
export function write(link) {
  if (location.hash === `#${link}`) return;
  writes.push(performance.now());
  const address = `${pageAddress()}#${link}`;
  try {
    if (entryDue && !framed) history.pushState(null, "", address);
    else history.replaceState(null, "", address);
    entryDue = false;
  } catch {
    // Some sandboxes forbid it; the page works without.
  }
}

/** @param {(link: string) => void} open called with each link that the user goes to */
export function watchAddress(open) {
  addEventListener("hashchange", () => {
    clearTimeout(timer);
    lastField = "";
    entryDue = false;
    open(location.hash.slice(1));
  });
}
