package web

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"testing"

	"github.com/andybalholm/brotli"

	"trellis/web/internal/compress"
)

func build(t *testing.T) *Site {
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
	site := build(t)
	for name, f := range site.files {
		for accept, want := range map[string]string{
			"gzip, br": "br", "br;q=0, GZIP;q=0.5": "gzip", "": "", "*": "br", "*, br;q=0": "gzip", "*;q=0": "",
		} {
			response := fetch(site, "GET", "/"+name, "Accept-Encoding", accept)
			header, body, content := response.Header(), io.Reader(response.Body), f.data
			switch {
			case want == "br" && path.Ext(name) == ".gz":
				body = brotli.NewReader(body)
				content, _ = compress.Gunzip(f.data)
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
			if err != nil || !bytes.Equal(data, content) || header.Get("Content-Encoding") != want ||
				header.Get("Content-Type") == "" {
				t.Errorf("%s for %q: %v, %v", name, accept, header, err)
			}
			again := fetch(site, "GET", "/"+name, "Accept-Encoding", accept, "If-None-Match", header.Get("ETag"))
			if again.Code != http.StatusNotModified {
				t.Errorf("%s again: status %d", name, again.Code)
			}
		}
	}
}

func TestOnlyTheSiteIsServed(t *testing.T) {
	site := build(t)
	missing, posted := fetch(site, "GET", "/../go.mod"), fetch(site, "POST", "/")
	if missing.Code != 404 || posted.Code != 405 {
		t.Error(missing.Code, posted.Code)
	}
}

func TestEveryFormCarriesTheLicences(t *testing.T) {
	single, err := Single(t.Context())
	command, commandErr := built.ReadFile("built/command-notices.txt")
	if err != nil || commandErr != nil {
		t.Fatal(err, commandErr)
	}
	for form, text := range map[string]string{
		"site":        fetch(build(t), "GET", "/notices.txt").Body.String(),
		"single file": string(single), "command": string(command),
	} {
		for _, want := range []string{"The Go Authors", "maragu.dev/gomponents", "Permission is hereby granted"} {
			if !strings.Contains(text, want) {
				t.Errorf("the %s lacks %q", form, want)
			}
		}
		if strings.Contains(text, "spf13/cobra") != (form == "command") {
			t.Errorf("the %s is wrong about cobra", form)
		}
	}
}
