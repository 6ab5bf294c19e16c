package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"trellis/web"
	"trellis/web/internal/browser"
)

// relay lets the test's host page run an expression in one of its frames,
// whatever the frame's origin.
const relay = `
if (top !== self) addEventListener("message", ({data, source}) => data.ask && source.postMessage({answer: probes[data.ask](), id: data.id}, "*"));
const probes = {
	price: () => window.trellis && !document.querySelector("[aria-busy]") && document.querySelector("output").textContent,
	fields: () => [...document.querySelectorAll("#inputs [name]")].filter(c => c.checkVisibility()).map(c => c.name + (c.readOnly || c.disabled ? "!" : "")).join(),
	fits: () => document.documentElement.scrollHeight <= innerHeight,
	focus: () => { const vol = document.querySelector("[name=vol]"); vol.focus(); vol.select(); return document.activeElement === vol },
	newTab: () => { document.querySelector("#new-tab").click(); return document.querySelector("#offer[open] textarea")?.value },
};
let asked = 0;
window.ask = (frame, ask) => new Promise((resolve) => {
	const id = ++asked;
	addEventListener("message", ({data}) => data.id === id && resolve(data.answer));
	setTimeout(resolve, 2000);
	frames[frame].postMessage({ask, id}, "*");
});`

// listener is the one in docs/embedding.md.
const listener = `<script>
addEventListener("message", ({ source, data }) => {
  if (data?.subject !== "lti.frameResize") return;
  for (const frame of document.querySelectorAll("iframe")) {
    if (frame.contentWindow === source) frame.height = Number(data.height);
  }
});
</script>`

func TestEmbedsInAnotherSite(t *testing.T) {
	const link = "#embed=true&steps=3&show=vol&lock=spot+type"
	single, err := web.Single(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	own, plain := serve(t, site).URL+"/", serve(t, plainHost(t)).URL+subPath
	upload := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(single) })).URL
	embeds := [][2]string{
		{own, ""}, {plain, `sandbox="allow-scripts allow-same-origin allow-forms allow-popups allow-downloads"`},
		{own, `sandbox="allow-scripts"`}, {plain, `sandbox="allow-scripts"`}, {upload, `sandbox="allow-scripts"`},
	}
	host := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, "<!doctype html>", listener)
		for _, embed := range embeds {
			fmt.Fprintf(w, `<iframe src="%s%s" %s width="760" height="100"></iframe>`, embed[0], link, embed[1])
		}
	}))
	// With every frame in one process, the relay is put into each.
	parent, stop, err := browser.Start(chromedp.Flag("disable-site-isolation-trials", true))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stop)
	p := tabOf(parent, t, relay)
	p.do(chromedp.Navigate(strings.Replace(host.URL, "127.0.0.1", "localhost", 1)))
	entries := eval[int](p, "history.length")
	for i := range embeds {
		is := func(probe string, want any) { p.until(fmt.Sprintf("await ask(%d, %q) === %#v", i, probe, want)) }
		p.run(fmt.Sprintf(`document.querySelectorAll("iframe")[%d].scrollIntoView()`, i))
		is("price", fmt.Sprintf("%.6f", native(t, "steps=3")["price"]))
		is("fields", "type!,spot!,vol")
		is("fits", true)
		p.run(fmt.Sprintf("frames[%d].focus()", i))
		is("focus", true)
		p.do(chromedp.KeyEvent("40"))
		is("price", fmt.Sprintf("%.6f", native(t, "steps=3&vol=0.4")["price"]))
	}
	if address := eval[string](p, `ask(2, "newTab")`); !strings.Contains(address, "vol=0.4") || strings.Contains(address, "embed") {
		t.Errorf("the address offered for a new tab is %s", address)
	}
	if now := eval[int](p, "history.length"); now != entries {
		t.Errorf("the host's history grew from %d to %d", entries, now)
	}
}

func TestShareBuildsASnippetAndPreviewsIt(t *testing.T) {
	p := newTab(t, `navigator.clipboard && (navigator.clipboard.writeText = () => Promise.reject(new Error("blocked")))`)
	p.visit(serve(t, site).URL + "/#steps=3")
	p.click("#open-share")
	p.click(`[data-all="hidden"]`)
	p.until(element("#share-snippet") + `.value.includes("show=none")`)
	p.choose("share-vol", "editable")
	p.until(element("#share-snippet") + `.value.match(/^<iframe src="[^"]*steps=3&amp;view=lattice&amp;embed=true&amp;show=vol"[^<>]*><\/iframe>$/)`)
	p.until(element("#share iframe") + `.contentDocument.querySelector(".embed [data-key=spot][hidden]")`)
	p.click(`[data-copy="share-link"]`)
	p.says("#share", "press Ctrl+C")
}

func TestHostileLinksGiveANotice(t *testing.T) {
	p := newTab(t)
	address := serve(t, site).URL + "/#"
	for link, want := range map[string]string{
		`spot=<img src=x onerror="window.ran=1">`: "cannot be read", "vol=0.3&utm_source=<script>": "utm_source",
		"view=lattice).": "Ignored view", "spot=" + strings.Repeat("9", 500_000): "was ignored", "steps=%E0%A4%A": "whole number",
	} {
		p.visit(address + link)
		p.says("main", want)
		p.until(`!window.ran && !document.querySelector("main img, main script")`)
	}
}
