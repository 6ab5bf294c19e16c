/** The worker's source, which the site builder supplies. */
declare const WORKER_SOURCE: string;

/** The loader that comes with Go. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
