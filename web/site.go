// Package web builds and serves the calculator's site.
package web

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"errors"
	"fmt"
	"path"
	"strings"
	"sync"

	"trellis/app/view"
	"trellis/web/internal/squeeze"
)

//go:embed built script/*.js style/*.css
var assets embed.FS

// A Site is the files of the calculator.
type Site struct {
	files map[string]*file
}

type file struct {
	data         []byte
	hash         string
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
	wasm                *file
	body, style, script string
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

	var errs [3]error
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
	head := fmt.Sprintf(`<link rel="stylesheet" href="%s"><script defer src="%s" data-wasm="%s"></script>`,
		s.addHashed("style.css", newFile([]byte(p.style))),
		s.addHashed("trellis.js", newFile([]byte(p.script))),
		s.addHashed("trellis.wasm", p.wasm))
	s.files["index.html"] = newFile(document(head, p.body))
	return s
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

func document(head, body string) []byte {
	return []byte(`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Trellis: option prices, and the lattice behind them</title>
<meta name="description" content="An option-pricing calculator that runs in your browser and shows the trinomial lattice behind every price.">
<link rel="icon" href="data:,">
` + head + "\n</head><body>" + body + "</body></html>\n")
}
