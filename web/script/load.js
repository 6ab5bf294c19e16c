// Fetches the WebAssembly, or says why it cannot run here.

const { wasm = "", wasmScript = "" } = document.currentScript?.dataset ?? {};

/** A module whose one function type returns a 128-bit vector. */
const SIMD_PROBE = new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b]);

/** @returns {Promise<ArrayBuffer>} */
export async function loadWasm() {
  if (typeof WebAssembly !== "object") {
    throw new Error("this browser has no WebAssembly, or it is turned off. Use a current Chrome, Edge, Firefox or Safari");
  }
  if (!WebAssembly.validate(SIMD_PROBE)) {
    throw new Error("this browser's WebAssembly has no SIMD. Update it to Chrome or Edge 91, Firefox 89, Safari 16.4 or later");
  }
  if (window.trellisWasm) return unpack();
  // Not instantiateStreaming, which fails where a host sends the wrong type.
  const response = await fetch(wasm).catch(() => null);
  if (!response) return loadAsScript();
  if (!response.ok) throw new Error(`its WebAssembly could not be downloaded (HTTP ${response.status}). Reload to try again`);
  return response.arrayBuffer();
}

/** A frame sandboxed without its origin may fetch only from hosts that send CORS headers, but may load any script. */
async function loadAsScript() {
  await new Promise((onload, reject) => {
    const onerror = () => reject(new Error("its WebAssembly could not be downloaded. Check the connection and reload"));
    document.head.append(Object.assign(document.createElement("script"), { src: wasmScript, onload, onerror }));
  });
  return unpack();
}

function unpack() {
  const text = atob(window.trellisWasm ?? "");
  delete window.trellisWasm;
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
