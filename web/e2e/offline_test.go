package e2e

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"trellis/web"
)

const controlled = `navigator.serviceWorker.controller?.state === "activated"`

// plainHost serves the written site as a careless static host would: under a
// sub-path, with the wrong type for WebAssembly and no CORS headers.
func plainHost(t *testing.T) http.Handler {
	dir := t.TempDir()
	if err := site.WriteDir(filepath.Join(dir, "fin 101", "trellis")); err != nil {
		t.Fatal(err)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		if strings.HasSuffix(r.URL.Path, ".wasm") {
			w.Header().Set("Content-Type", "text/plain")
		}
		http.FileServer(http.Dir(dir)).ServeHTTP(w, r)
	})
}

const subPath = "/fin%20101/trellis/"

func TestInstallsAndWorksWithTheServerGone(t *testing.T) {
	server, p := serve(t, plainHost(t)), newTab(t)
	p.visit(server.URL + subPath)
	p.until(controlled)
	faults, err := chromedp.Call(p.ctx, page.GetInstallabilityErrors, cdp.Empty{})
	if err != nil || len(faults.InstallabilityErrors) > 0 {
		t.Errorf("not installable: %+v, %v", faults, err)
	}
	server.Close()
	p.do(chromedp.Reload())
	p.showsPriceOf("")
	for _, view := range views() {
		p.visit(server.URL + subPath + "index.html?from=mail#spot=90&exercise=american&view=" + view)
		p.showsPriceOf("spot=90&exercise=american")
		p.until(`document.querySelector("#view > :not(.empty)")`)
	}
}

func TestAFirstVisitTransfersNoMoreThanMakeSizeSays(t *testing.T) {
	var sent atomic.Int64
	p := newTab(t)
	p.visit(serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		recorder := httptest.NewRecorder()
		site.ServeHTTP(recorder, r)
		sent.Add(int64(recorder.Body.Len()))
		site.ServeHTTP(w, r)
	})).URL)
	p.until(controlled)
	// The browser may fetch the small manifest and icon once more for itself.
	if want := site.FirstVisit(); sent.Load() > int64(want+10_000) {
		t.Errorf("sent %d bytes, want %d", sent.Load(), want)
	}
}

// A releaser serves the site, or a second release of it with a renamed style sheet.
type releaser struct {
	sync.Mutex
	second, broken bool
}

func (h *releaser) set(second, broken bool) {
	h.Lock()
	defer h.Unlock()
	h.second, h.broken = second, broken
}

var releaseID = regexp.MustCompile(`("id":"|name="release" content=")`)

func (h *releaser) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h.Lock()
	defer h.Unlock()
	name := r.URL.Path
	r.URL.Path, r.Header = strings.Replace(name, "style2.", "style.", 1), http.Header{}
	recorder := httptest.NewRecorder()
	site.ServeHTTP(recorder, r)
	body := recorder.Body.Bytes()
	if h.second && (name == "/" || name == "/index.html" || name == "/sw.js") {
		body = bytes.ReplaceAll(releaseID.ReplaceAll(body, []byte("${1}second-")), []byte(`"style.`), []byte(`"style2.`))
	} else if h.broken && strings.Contains(name, "style2.") {
		body = body[:len(body)/2]
	}
	w.Header().Set("Content-Type", recorder.Header().Get("Content-Type"))
	w.Header().Set("Cache-Control", "max-age=600")
	_, _ = w.Write(body)
}

func TestAnUpdateIsWholeOfferedAndKeepsTheInputs(t *testing.T) {
	const (
		onSecond = `document.querySelector("meta[name=release]").content.startsWith("second") && document.querySelector("link[href^=style2]")`
		update   = `navigator.serviceWorker.ready.then(r => r.update()).then(async r => { while (r.installing) await new Promise(f => setTimeout(f, 20)) })`
	)
	host, p := new(releaser), newTab(t)
	address := serve(t, host).URL
	p.visit(address)
	p.until(controlled)

	host.set(true, true)
	p.run(update)
	p.visit(address)
	p.showsPriceOf("")
	p.until(`!(` + onSecond + `) && document.querySelector("#update").hidden`)

	host.set(true, false)
	p.run(update)
	p.run(update) // the first may have joined the failing one
	p.until(`!document.querySelector("#update").hidden`)
	p.do(chromedp.Reload())
	p.settle()
	p.until(`!(` + onSecond + `) && !document.querySelector("#update").hidden`)

	p.typeIn("strike", "97")
	p.do(chromedp.Click(chromedp.CSS("#update-now")))
	p.until(onSecond)
	p.showsPriceOf("strike=97")
	p.until(`(await caches.keys()).length === 1`)
}

func TestSingleFileWorksFromDisk(t *testing.T) {
	html, err := web.Single(t.Context())
	path := filepath.Join(t.TempDir(), "my trellis.html")
	if err != nil || os.WriteFile(path, html, 0o644) != nil {
		t.Fatal(err)
	}
	p := newTab(t)
	p.visit("file://" + path + "#type=call")
	p.typeIn("vol", "40")
	p.showsPriceOf("type=call&vol=0.4")
	p.until(`location.hash.includes("vol=0.4") && getComputedStyle(document.querySelector("main")).display === "grid"`)
}

func TestPolicyAllowsNoOtherOrigin(t *testing.T) {
	var reached atomic.Bool
	other := serve(t, http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	p := newTab(t)
	p.visit(serve(t, plainHost(t)).URL + subPath)
	if eval[bool](p, `fetch("`+other.URL+`", {mode: "no-cors"}).then(() => true, () => false)`) || reached.Load() {
		t.Error("the page reached another origin")
	}
}
