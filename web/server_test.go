package web

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"path"
	"testing"

	"github.com/andybalholm/brotli"
)

func built(t *testing.T) *Site {
	t.Helper()
	site, err := Build(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	return site
}

func fetch(site *Site, method, target string, headers ...string) *httptest.ResponseRecorder {
	request, response := httptest.NewRequest(method, target, nil), httptest.NewRecorder()
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	site.ServeHTTP(response, request)
	return response
}

func TestEveryFileHasItsTypeEncodingAndTag(t *testing.T) {
	site := built(t)
	for name, f := range site.files {
		for accept, want := range map[string]string{"gzip, br": "br", "br;q=0, GZIP;q=0.5": "gzip", "": ""} {
			response := fetch(site, "GET", "/"+name, "Accept-Encoding", accept)
			header, body := response.Header(), io.Reader(response.Body)
			switch {
			case f.gzip == nil:
				want = ""
			case want == "br" && f.brotli == nil:
				continue
			case want == "br":
				body = brotli.NewReader(body)
			case want == "gzip":
				body, _ = gzip.NewReader(body)
			}
			data, err := io.ReadAll(body)
			if err != nil || !bytes.Equal(data, f.data) || header.Get("Content-Encoding") != want || header.Get("Content-Type") == "" ||
				path.Ext(name) == ".wasm" && header.Get("Content-Type") != "application/wasm" {
				t.Errorf("%s for %q: %v, %v", name, accept, header, err)
			}
			if again := fetch(site, "GET", "/"+name, "Accept-Encoding", accept, "If-None-Match", header.Get("ETag")); again.Code != http.StatusNotModified {
				t.Errorf("%s again: status %d", name, again.Code)
			}
		}
	}
}

func TestOnlyTheSiteIsServed(t *testing.T) {
	site := built(t)
	if missing, posted := fetch(site, "GET", "/../go.mod"), fetch(site, "POST", "/"); missing.Code != 404 || posted.Code != 405 {
		t.Error(missing.Code, posted.Code)
	}
}
