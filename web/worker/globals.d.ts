/** The release's mark and its files' integrity hashes, which the site builder supplies. */
declare const RELEASE: { id: string; files: Record<string, string> };

/** The loader that comes with Go. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
