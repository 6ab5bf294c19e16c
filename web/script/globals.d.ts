/** The worker's source, which the site builder supplies. */
declare const WORKER_SOURCE: string;

interface Window {
  /** The WebAssembly in gzip and base64, where it has to come as a script. */
  trellisWasm?: string;
}
