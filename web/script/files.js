// Takes a file that is chosen, dropped or pasted, and hands its bytes to the engine.

import { around, byId } from "./dom.js";
import { call } from "./engine.js";
import { showFailure, update } from "./page.js";

/** More than view.MaxFile, so that a huge file is refused by its size without being read. */
const MOST_BYTES = 32_000_000;

/** The view on show, if it takes files. */
function taker() {
  return /** @type {HTMLElement | null} */ (document.querySelector("[data-takes]"))?.dataset.takes;
}

/**
 * @param {Blob} content
 * @param {string} name
 */
async function load(content, name) {
  const view = taker();
  if (!view) return;
  try {
    const bytes = new Uint8Array(content.size > MOST_BYTES ? new ArrayBuffer(0) : await content.arrayBuffer());
    await call("load", [view, name, String(content.size)], {}, bytes);
    await update();
  } catch (error) {
    showFailure(error instanceof DOMException ? new Error(`${name} could not be read. Choose a file, not a folder`) : error);
  }
}

/** @param {string} text */
function loadCells(text) {
  if (text) void load(new Blob([text]), "Pasted cells");
}

export function watchFiles() {
  const view = byId("view");
  view.addEventListener("change", (event) => {
    const picker = around(event, "#file");
    if (!(picker instanceof HTMLInputElement && picker.files?.[0])) return;
    void load(picker.files[0], picker.files[0].name).then(() => (picker.value = ""));
  });
  // Not into the box itself, which a large paste would freeze.
  addEventListener("paste", (event) => {
    if (!taker() || around(event, "input, textarea:not(#paste)")) return;
    event.preventDefault();
    loadCells(event.clipboardData?.getData("text/plain") ?? "");
  });
  view.addEventListener("input", (event) => {
    const box = around(event, "#paste");
    if (box instanceof HTMLTextAreaElement) loadCells(box.value);
  });
  // Left alone, a browser would leave the page to show a dropped file.
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void load(file, file.name);
  });
}
