package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"net"
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"
)

// contentTypes is explicit because the system's table varies.
var contentTypes = map[string]string{
	".html":        "text/html; charset=utf-8",
	".css":         "text/css; charset=utf-8",
	".js":          "text/javascript; charset=utf-8",
	".gz":          "application/octet-stream",
	".txt":         "text/plain; charset=utf-8",
	".png":         "image/png",
	".webmanifest": "application/manifest+json",
}

// ServeHTTP sends one of the site's files.
func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "This server only sends files.", http.StatusMethodNotAllowed)
		return
	}
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	f, found := s.files[name]
	if !found {
		http.NotFound(w, r)
		return
	}
	header := w.Header()
	data, encoding := f.encoded(r.Header.Get("Accept-Encoding"))
	if encoding != "identity" {
		header.Set("Content-Encoding", encoding)
	}
	header.Set("Content-Type", contentTypes[path.Ext(name)])
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Content-Security-Policy", sitePolicy)
	// A frame sandboxed without its origin needs this to fetch the WebAssembly.
	header.Set("Access-Control-Allow-Origin", "*")
	header.Set("Vary", "Accept-Encoding")
	header.Set("ETag", `"`+f.hash[:20]+"-"+encoding+`"`)
	header.Set("Cache-Control", "no-cache")
	if f.immutable {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	if r.Header.Get("Range") == "" && r.Header.Get("If-Match") == "" {
		header.Set("Content-Length", strconv.Itoa(len(data))) // ServeContent leaves it out of compressed replies
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
}

// encoded returns the smallest form of the file that the client accepts.
func (f *file) encoded(accept string) (data []byte, encoding string) {
	switch {
	case f.brotli != nil && accepts(accept, "br"):
		return f.brotli(), "br"
	case f.gzip != nil && accepts(accept, "gzip"):
		return f.gzip(), "gzip"
	}
	return f.data, "identity"
}

// accepts reads an Accept-Encoding header, in which * stands for any encoding not named.
func accepts(header, encoding string) bool {
	anyOther := false
	for offer := range strings.SplitSeq(strings.ToLower(header), ",") {
		name, weight, weighted := strings.Cut(offer, ";")
		q, err := strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(weight), "q="), 64)
		switch wanted := !weighted || err == nil && q > 0; strings.TrimSpace(name) {
		case encoding:
			return wanted
		case "*":
			anyOther = wanted
		}
	}
	return anyOther
}

// Serve serves the site until the context ends, and then gives the requests
// under way a moment to finish.
func (s *Site) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler:           s,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       20 * time.Second,
		WriteTimeout:      5 * time.Minute, // the whole download, on a very slow line
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    1 << 16,
	}
	stopped := make(chan error, 1)
	go func() { stopped <- server.Serve(listener) }()
	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
