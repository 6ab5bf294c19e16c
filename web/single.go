package web

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
)

// Single returns the calculator as one HTML file, which works opened from disk.
func Single(ctx context.Context) ([]byte, error) {
	p, err := loadParts(ctx)
	if err != nil {
		return nil, err
	}
	script := p.wasmScript() + p.script
	policy := fmt.Sprintf("default-src 'none'; script-src '%s' 'wasm-unsafe-eval'; style-src '%s'; img-src data:; "+
		"worker-src blob:; frame-src 'self' file:; base-uri 'none'; form-action 'none'", integrity([]byte(script)), integrity([]byte(p.style)))
	head := `<link rel="icon" href="data:image/png;base64,` + base64.StdEncoding.EncodeToString(icon(48, false)) + `">` +
		"<style>" + p.style + "</style>"
	return document(policy, head, p.body+"<script>"+script+"</script>"), nil
}

// wasmScript is the WebAssembly as a script, for where it cannot be fetched.
func (p parts) wasmScript() string {
	return `window.trellisWasm = "` + base64.StdEncoding.EncodeToString(p.wasm.gzip()) + "\";\n"
}

func integrity(data []byte) string {
	sum := sha256.Sum256(data)
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
