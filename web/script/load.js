// Fetches the WebAssembly, or says why it cannot run here.

const { wasm = "" } = document.currentScript?.dataset ?? {};

/** @returns {Promise<ArrayBuffer>} */
export async function loadWasm() {
  if (typeof WebAssembly !== "object") {
    throw new Error("this browser has no WebAssembly, or it is turned off. Use a current Chrome, Edge, Firefox or Safari");
  }
  // Not instantiateStreaming, which fails where a host sends the wrong type.
  const response = await fetch(wasm).catch(() => {
    throw new Error("its WebAssembly could not be downloaded. Check the connection and reload");
  });
  if (!response.ok) throw new Error(`its WebAssembly could not be downloaded (HTTP ${response.status}). Reload to try again`);
  return response.arrayBuffer();
}
