package e2e

import (
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// TestVectorKernelInWebAssembly runs the kernel's own tests in the browser.
func TestVectorKernelInWebAssembly(t *testing.T) {
	dir := t.TempDir()
	build := exec.Command("go", "test", "-c", "-trimpath", "-o",
		filepath.Join(dir, "test.wasm"), "trellis/engine/internal/kernel")
	build.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	loader, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		t.Fatal(err)
	}
	p := newTab(t, string(loader))
	p.do(chromedp.Navigate(serve(t, http.FileServer(http.Dir(dir))).URL))
	output := eval[string](p, `(async () => {
		let output = "";
		console.log = (line) => (output += line + "\n");
		const go = Object.assign(new Go(), {argv: ["test", "-test.v"]});
		await go.run((await WebAssembly.instantiate(await (await fetch("test.wasm")).arrayBuffer(),
			go.importObject)).instance);
		return output;
	})()`)
	if !strings.Contains(output, "vector: true") || !strings.HasSuffix(output, "\nPASS\n") {
		t.Error(output)
	}
}
