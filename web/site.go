// Package web builds and serves the calculator's site.
package web

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"trellis/app/view"
	"trellis/web/internal/squeeze"
)

//go:embed built script/*.js worker/*.js style/*.css
var assets embed.FS

// A Site is the files of the calculator.
type Site struct {
	files map[string]*file
}

type file struct {
	data         []byte
	hash         string
	spare        bool          // most visits never ask for it, so it is not kept for offline use
	immutable    bool          // its name changes whenever its content does
	brotli, gzip func() []byte // nil if it does not compress
}

func newFile(data []byte) *file {
	sum := sha256.Sum256(data)
	return &file{
		data: data, hash: hex.EncodeToString(sum[:]),
		brotli: sync.OnceValue(func() []byte { return squeeze.Brotli(data) }),
		gzip:   sync.OnceValue(func() []byte { return squeeze.Gzip(data) }),
	}
}

// parts are what every form of the site is made from.
type parts struct {
	wasm                               *file
	body, style, script, serviceWorker string
}

func loadParts(ctx context.Context) (parts, error) {
	var p parts
	zipped, gzipErr := assets.ReadFile("built/trellis.wasm.gz")
	packed, brotliErr := assets.ReadFile("built/trellis.wasm.br")
	if gzipErr != nil || brotliErr != nil {
		return p, errors.New("this binary was built without the page; build it with make build")
	}
	wasm, err := squeeze.Gunzip(zipped)
	if err != nil {
		return p, fmt.Errorf("the embedded WebAssembly is damaged: %w", err)
	}
	p.wasm = newFile(wasm)
	p.wasm.brotli, p.wasm.gzip = func() []byte { return packed }, func() []byte { return zipped }

	serviceWorker, err := assets.ReadFile("worker/sw.js")
	p.serviceWorker = string(serviceWorker)
	errs := [4]error{3: err}
	p.body, errs[0] = view.Body(ctx)
	p.style, errs[1] = styleSheet()
	p.script, errs[2] = pageScript()
	return p, errors.Join(errs[:]...)
}

// Build assembles the site from what is embedded in the binary.
func Build(ctx context.Context) (*Site, error) {
	p, err := loadParts(ctx)
	if err != nil {
		return nil, err
	}
	return p.site(), nil
}

func (p parts) site() *Site {
	s := &Site{files: map[string]*file{}}
	spare := newFile([]byte(p.wasmScript()))
	spare.spare, spare.brotli = true, nil
	head := s.addManifest() + fmt.Sprintf(`<link rel="stylesheet" href="%s"><script defer src="%s" data-wasm="%s" data-wasm-script="%s"></script>`,
		s.addHashed("style.css", newFile([]byte(p.style))),
		s.addHashed("trellis.js", newFile([]byte(p.script))),
		s.addHashed("trellis.wasm", p.wasm),
		s.addHashed("trellis-wasm.js", spare))

	// The head names the other files by their hashes, so this names the release.
	id := newFile(document(sitePolicy, head, p.body+p.serviceWorker+s.files["manifest.webmanifest"].hash)).hash[:16]
	hashes := map[string]string{}
	for name, f := range s.files {
		if !f.spare {
			hashes[name] = integrity(f.data)
		}
	}
	release, _ := json.Marshal(map[string]any{"id": id, "files": hashes}) // strings always encode
	s.files["sw.js"] = newFile(fmt.Appendf(nil, "const RELEASE = %s;\n%s", release, p.serviceWorker))
	s.files["index.html"] = newFile(document(sitePolicy, `<meta name="release" content="`+id+`">`+head, p.body))
	return s
}

// FirstVisit returns how many bytes of files a first visit takes from
// [Site.Serve], those kept for offline use included.
func (s *Site) FirstVisit() int {
	total := 0
	for name, f := range s.files {
		if f.spare {
			continue
		}
		data, _ := f.encoded("br")
		total += len(data)
		if name == "index.html" {
			total += len(data) // the service worker fetches it under its own name
		}
	}
	return total
}

// WriteDir writes the site into a folder. The two files that name the others
// go last, so that a visitor never meets a release that is half there.
func (s *Site) WriteDir(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	last := []string{"index.html", "sw.js"}
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(s.files)), func(name string) bool { return slices.Contains(last, name) })
	for _, name := range append(names, last...) {
		if err := os.WriteFile(filepath.Join(dir, name), s.files[name].data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// addHashed adds a file under a name that includes its hash, so that it can be
// cached for good and two releases' files never mix.
func (s *Site) addHashed(name string, f *file) string {
	ext := path.Ext(name)
	name = strings.TrimSuffix(name, ext) + "." + f.hash[:12] + ext
	f.immutable = true
	s.files[name] = f
	return name
}
