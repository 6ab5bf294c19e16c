package e2e

import (
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/evanw/esbuild/pkg/api"

	"trellis/web"
)

// mostUncompressed is what a host that does not compress may send before the first live price.
const mostUncompressed = 1_800_000

const subPath = "/fin%20101/trellis/"

// plainHost serves the written site as a bare static host would: under a
// sub-path, with no compression, no caching and no CORS headers.
func plainHost(t *testing.T) http.Handler {
	dir := t.TempDir()
	if err := site.WriteDir(filepath.Join(dir, "fin 101", "trellis")); err != nil {
		t.Fatal(err)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		http.FileServer(http.Dir(dir)).ServeHTTP(w, r)
	})
}

// record returns a host's answer to a request that asks for nothing special, and copies its headers.
func record(w http.ResponseWriter, r *http.Request, host http.Handler) *httptest.ResponseRecorder {
	recorder := httptest.NewRecorder()
	r.Header = http.Header{}
	host.ServeHTTP(recorder, r)
	maps.Copy(w.Header(), recorder.Header())
	w.Header().Del("Content-Length")
	w.Header().Del("Etag")
	return recorder
}

// rewriting changes the files whose names end as a pattern says.
func rewriting(host http.Handler, ending string, change func(string) string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		answer := record(w, r, host)
		body := answer.Body.String()
		if regexp.MustCompile("(" + ending + ")$").MatchString(r.URL.Path) {
			body = change(body)
		}
		w.WriteHeader(answer.Code)
		fmt.Fprint(w, body)
	})
}

// carelessHosts each do one thing to the site, under subPath.
func carelessHosts(t *testing.T) map[string]http.Handler {
	plain := plainHost(t)
	minify := func(loader api.Loader) func(string) string {
		return func(text string) string {
			return "/* minified */" + string(api.Transform(text, api.TransformOptions{Loader: loader, MinifySyntax: true}).Code)
		}
	}
	lacking := func(name string) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if path.Base(r.URL.Path) == name {
				r.URL.Path = "/nothing"
			}
			plain.ServeHTTP(w, r)
		})
	}
	return map[string]http.Handler{
		"minifies":          rewriting(rewriting(plain, `\.css`, minify(api.LoaderCSS)), `\.js`, minify(api.LoaderJS)),
		"changes line ends": rewriting(plain, `/|\.css|\.js`, strings.NewReplacer("\n", "\r\n").Replace),
		"has no index.html": lacking("index.html"),
		"has no manifest":   lacking("manifest.webmanifest"),
		"calls gzip an encoding": http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if strings.HasSuffix(r.URL.Path, ".gz") {
				w.Header().Set("Content-Encoding", "gzip")
			}
			plain.ServeHTTP(w, r)
		}),
		"drops the slash": http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if strings.HasSuffix(r.URL.Path, "/trellis/") {
				http.Redirect(w, r, strings.TrimSuffix(subPath, "/"), http.StatusPermanentRedirect)
				return
			} else if strings.HasSuffix(r.URL.Path, "/trellis") {
				r.URL.Path += "/"
			}
			plain.ServeHTTP(w, r)
		}),
	}
}

// A changing host can be replaced by another at the same address.
type changing struct{ now atomic.Pointer[http.Handler] }

func (h *changing) become(handler http.Handler) { h.now.Store(&handler) }

func (h *changing) ServeHTTP(w http.ResponseWriter, r *http.Request) { (*h.now.Load()).ServeHTTP(w, r) }

var (
	unreachable    = http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	pageEverywhere = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, "<!doctype html>Another program")
	})
	anotherProgram = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/" {
			w.WriteHeader(http.StatusNotFound)
		}
		pageEverywhere(w, r)
	})
)

func failing(status int) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "Not now", status) })
}

// stalling sends half of each file with a suffix, and the rest once released.
func stalling(t *testing.T, host http.Handler, suffix string) (_ http.Handler, release func()) {
	released := make(chan struct{})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body := record(w, r, host).Body
		if strings.HasSuffix(r.URL.Path, suffix) {
			_, _ = w.Write(body.Next(body.Len() / 2))
			w.(http.Flusher).Flush()
			select {
			case <-released:
			case <-t.Context().Done():
			}
		}
		_, _ = w.Write(body.Bytes())
	}), sync.OnceFunc(func() { close(released) })
}

// A counter adds up the bytes that a host sends.
type counter struct {
	host           http.Handler
	sent, programs atomic.Int64
}

func counted(host http.Handler) *counter { return &counter{host: host} }

func (c *counter) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	recorder := httptest.NewRecorder()
	c.host.ServeHTTP(recorder, r)
	if c.sent.Add(int64(recorder.Body.Len())); strings.Contains(r.URL.Path, ".wasm") {
		c.programs.Add(int64(recorder.Body.Len()))
	}
	c.host.ServeHTTP(w, r)
}

// A releaser serves the site, or a second release of it with a renamed style sheet.
type releaser struct {
	sync.Mutex
	second, broken bool
}

const (
	onSecond = `document.querySelector("meta[name=release]").content.startsWith("second") ` +
		`&& document.querySelector("link[href^=style2]")`
	seekUpdate = `navigator.serviceWorker.ready.then(async (r) => { await r.update(); ` +
		`while (r.installing) await new Promise(f => setTimeout(f, 20)) })`
)

func (h *releaser) set(second, broken bool) {
	h.Lock()
	defer h.Unlock()
	h.second, h.broken = second, broken
}

var releaseID = regexp.MustCompile(`(?:"id":"|name="release" content=")(\w+)`)

func (h *releaser) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h.Lock()
	defer h.Unlock()
	name := r.URL.Path
	r.URL.Path = strings.Replace(name, "style2.", "style.", 1)
	body := record(w, r, site).Body.Bytes()
	if h.second && (name == "/" || name == "/index.html" || name == "/sw.js") {
		id := string(releaseID.FindSubmatch(body)[1])
		body = []byte(strings.NewReplacer(id, "second-"+id, `"style.`, `"style2.`).Replace(string(body)))
	} else if h.broken && strings.Contains(name, "style2.") {
		body = body[:len(body)/2]
	}
	w.Header().Set("Cache-Control", "max-age=600")
	_, _ = w.Write(body)
}

// An embed is an iframe's address and its other attributes.
type embed struct{ address, attributes string }

const scriptsOnly = `sandbox="allow-scripts"`

func everyKindOfEmbed(t *testing.T) []embed {
	single, err := web.Single(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	own, plain := serve(t, site).URL+"/", serve(t, plainHost(t)).URL+subPath
	upload := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(single) })).URL
	return []embed{
		{own, ""}, {plain, `sandbox="allow-scripts allow-same-origin allow-forms allow-popups allow-downloads"`},
		{own, scriptsOnly}, {plain, scriptsOnly}, {upload, scriptsOnly},
	}
}

// listener is the one in docs/embedding.md.
const listener = `<script>
addEventListener("message", ({ source, data }) => {
  if (data?.subject !== "lti.frameResize") return;
  for (const frame of document.querySelectorAll("iframe")) {
    if (frame.contentWindow === source) frame.height = Number(data.height);
  }
});
</script>`

// coursePage serves a page of embeds from another site, and returns its address.
func coursePage(t *testing.T, link string, embeds ...embed) string {
	host := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, "<!doctype html>", listener)
		for _, e := range embeds {
			fmt.Fprintf(w, `<iframe src="%s%s" %s width="760" height="100"></iframe>`, e.address, link, e.attributes)
		}
	}))
	return strings.Replace(host.URL, "127.0.0.1", "localhost", 1)
}
