package main

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// browsers are the oldest that the page supports.
var browsers = []api.Engine{
	{Name: api.EngineChrome, Version: "105"},
	{Name: api.EngineFirefox, Version: "115"},
	{Name: api.EngineSafari, Version: "16.4"},
}

func bundleAll() error {
	worker, err := workerSource()
	if err != nil {
		return err
	}
	var errs []error
	for name, options := range map[string]api.BuildOptions{
		// The page's script holds the worker's source, since a worker's own address does not load from disk or in
		// a sandboxed frame.
		"page.js": {
			EntryPoints: []string{"web/script/main.js"}, Engines: browsers, Define: map[string]string{"WORKER_SOURCE": worker},
		},
		"boot.js":  {EntryPoints: []string{"web/script/boot.js"}, Target: api.ES5},
		"sw.js":    {EntryPoints: []string{"web/worker/sw.js"}, Engines: browsers},
		"page.css": {EntryPoints: []string{"web/style/page.css"}, Engines: browsers},
	} {
		text, err := bundle(options)
		errs = append(errs, err, write(name, text))
	}
	return errors.Join(errs...)
}

// workerSource is the Web Worker, after the loader that comes with Go, as a JavaScript string.
func workerSource() (string, error) {
	root, err := goOutput(nil, "env", "GOROOT")
	if err != nil {
		return "", err
	}
	loader, err := os.ReadFile(filepath.Join(strings.TrimSpace(root), "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return "", err
	}
	entry := &api.StdinOptions{Contents: string(loader) + "\nrequire('./engine.js');", ResolveDir: "web/worker"}
	source, err := bundle(api.BuildOptions{Stdin: entry, Engines: browsers})
	quoted, _ := json.Marshal(string(source)) // a string always encodes
	return string(quoted), err
}

// bundle joins and minifies an entry point and all that it imports. A script
// comes out as a classic one, since modules do not load from disk or in a sandboxed frame.
func bundle(options api.BuildOptions) ([]byte, error) {
	options.Bundle, options.Format, options.LegalComments = true, api.FormatIIFE, api.LegalCommentsNone
	options.MinifyWhitespace, options.MinifyIdentifiers, options.MinifySyntax = true, true, true
	result := api.Build(options)
	if faults := append(result.Errors, result.Warnings...); len(faults) > 0 {
		return nil, errors.New(strings.Join(api.FormatMessages(faults, api.FormatMessagesOptions{}), ""))
	}
	return result.OutputFiles[0].Contents, nil
}
