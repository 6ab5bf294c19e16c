// The page's line to the Go program in the Web Worker.

import { loadProgram } from "./load.js";
import { showLoading, wanted } from "./loading.js";

/**
 * @typedef {object} Listener
 * @property {(part: string) => void} [part] called with each part of the answer
 * @property {(done: number) => void} [progress] called now and then during long work
 */

/** @type {Map<number, Listener & {resolve: (result: never) => void, reject: (error: Error) => void}>} */
const calls = new Map();
let lastId = 0;

/** @type {(error: Error) => void} */
let announce;
/**
 * Settles with the reason, if the engine ever cannot start or go on.
 * @type {Promise<Error>}
 */
export const broken = new Promise((resolve) => (announce = resolve));
/** @type {Error | undefined} */
let breakage;

/** @param {Error} error */
function giveUp(error) {
  breakage = error;
  announce(error);
  for (const pending of calls.values()) pending.reject(error);
  calls.clear();
}

/** @param {{type: string, id: number, result: never, text: string, field: string, done: number, parts?: string[]}} message */
function receive({ type, id, result, text, field, done, parts = [] }) {
  const pending = calls.get(id);
  if (!pending) return;
  for (const part of parts) pending.part?.(part);
  if (type === "progress") return pending.progress?.(done);
  calls.delete(id);
  if (type === "finish") pending.resolve(result);
  else pending.reject(Object.assign(new Error(text), { field }));
}

/**
 * Resolves when the engine can take calls; if it never can, see broken.
 * @type {Promise<Worker>}
 */
export const ready = new Promise((resolve) => {
  wanted.then(() => loadProgram("calculator", showLoading)).then((bytes) => {
    const worker = new Worker(URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" })));
    worker.onerror = (event) => giveUp(new Error(event.message || "the browser would not start its Web Worker"));
    worker.onmessage = ({ data }) => {
      if (data.type === "ready") resolve(worker);
      else if (data.type === "broken") giveUp(new Error(`its WebAssembly failed (${data.text}). Reload to try again`));
      else receive(data);
    };
    worker.postMessage(bytes, [bytes]);
  }).catch(giveUp);
});

/**
 * Calls one of the handlers in cmd/wasm.
 * @template [Result=string]
 * @param {string} kind
 * @param {string[]} args
 * @param {Listener} [listener]
 * @param {Uint8Array<ArrayBuffer>} [bytes] handed over, not copied
 * @returns {Promise<Result>}
 */
export function call(kind, args, listener = {}, bytes) {
  return new Promise((resolve, reject) => {
    if (breakage) return reject(breakage);
    const id = ++lastId;
    calls.set(id, { ...listener, resolve, reject });
    const packed = args.map((arg) => arg.replaceAll("\0", "\ufffd")).join("\0");
    void ready.then((worker) => worker.postMessage({ id, kind, args: packed, bytes }, bytes ? [bytes.buffer] : []));
  });
}
