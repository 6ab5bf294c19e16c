// Command pack compresses the compiled WebAssembly into web/built, beside the
// Go runtime's loader script.
//
// Usage: pack TRELLIS.WASM WASM_EXEC.JS DIR
package main

import (
	"bytes"
	"errors"
	"log"
	"os"
	"path/filepath"

	"trellis/web/internal/squeeze"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 4 {
		log.Fatal("usage: pack TRELLIS.WASM WASM_EXEC.JS DIR")
	}
	if err := pack(os.Args[1], os.Args[2], os.Args[3]); err != nil {
		log.Fatal(err)
	}
}

func pack(wasmPath, loaderPath, dir string) error {
	wasm, wasmErr := os.ReadFile(wasmPath)
	loader, loaderErr := os.ReadFile(loaderPath)
	if err := errors.Join(wasmErr, loaderErr); err != nil {
		return err
	}
	write := func(name string, data []byte) error { return os.WriteFile(filepath.Join(dir, name), data, 0o644) }
	if err := write("wasm_exec.js", loader); err != nil {
		return err
	}
	// Brotli takes a while, so skip it when nothing changed. The gzip copy is
	// written last, and so vouches for both.
	zipped := squeeze.Gzip(wasm)
	if old, err := os.ReadFile(filepath.Join(dir, "trellis.wasm.gz")); err == nil && bytes.Equal(old, zipped) {
		return nil
	}
	if err := write("trellis.wasm.br", squeeze.Brotli(wasm)); err != nil {
		return err
	}
	return write("trellis.wasm.gz", zipped)
}
