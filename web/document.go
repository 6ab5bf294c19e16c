package web

import "strings"

// sitePolicy allows no other origin. It has no frame-ancestors, so that any
// course site may frame the page.
const sitePolicy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"manifest-src 'self'; worker-src 'self' blob:; frame-src 'self'; base-uri 'none'; form-action 'none'"

// document is the HTML page. The policy is in it, since a static host sends no such header.
func document(policy, head, body string) []byte {
	return []byte(strings.Join([]string{
		`<!doctype html>`,
		`<html lang="en"><head><meta charset="utf-8">`,
		`<meta http-equiv="Content-Security-Policy" content="` + policy + `">`,
		`<meta name="viewport" content="width=device-width, initial-scale=1">`,
		`<meta name="color-scheme" content="light dark">`,
		`<title>Trellis: option prices, and the lattice behind them</title>`,
		`<meta name="description" content="` + description + `">`,
		head,
		`</head><body>` + body + "</body></html>\n",
	}, "\n"))
}

const description = "An option-pricing calculator that runs in your browser and shows the trinomial lattice behind every price."
