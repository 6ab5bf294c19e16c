/** How to tell that a file is whole and of this release: by the hash of its unpacked bytes, or a mark at its end. */
type Proof = { sha256?: string; mark?: string };

/** What the site builder says of the release. The page works without its extras, such as icons. */
declare const RELEASE: { id: string; files: Record<string, Proof>; extras: string[] };

/** The loader that comes with Go. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
