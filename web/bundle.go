package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
)

// styleSheet joins the style sheets in the order of their names.
func styleSheet() (string, error) {
	names, err := fs.Glob(assets, "style/*.css")
	var sheet strings.Builder
	for _, name := range names {
		text, readErr := assets.ReadFile(name)
		sheet.Write(text)
		err = errors.Join(err, readErr)
	}
	return sheet.String(), err
}

// pageScript is one classic script that holds the worker's source too. Module
// scripts and worker URLs do not load from disk or in a sandboxed frame.
func pageScript() (string, error) {
	loader, loaderErr := assets.ReadFile("built/wasm_exec.js")
	worker, workerErr := assets.ReadFile("worker/engine.js")
	source, sourceErr := json.Marshal(string(loader) + "\n" + string(worker))
	b := bundler{done: map[string]bool{}}
	err := errors.Join(loaderErr, workerErr, sourceErr, b.add("main"))
	return fmt.Sprintf("\"use strict\";\n(() => {\nconst WORKER_SOURCE = %s;\n%s})();\n", source, b.out.String()), err
}

// The modules keep to these two forms, so joining them needs no JavaScript tools.
var (
	importLine = regexp.MustCompile(`(?m)^import (\{[^}]*\}) from "\./(\w+)\.js";\r?$`)
	exportLine = regexp.MustCompile(`(?m)^export ((?:async function|function|const) (\w+))`)
)

type bundler struct {
	out  strings.Builder
	done map[string]bool
}

// add writes a module, after those it imports, in a scope of its own.
func (b *bundler) add(name string) error {
	if done, seen := b.done[name]; done {
		return nil
	} else if seen {
		return fmt.Errorf("script/%s.js imports itself, through others", name)
	}
	b.done[name] = false
	data, err := assets.ReadFile("script/" + name + ".js")
	if err != nil {
		return err
	}
	source := string(data)
	for _, match := range importLine.FindAllStringSubmatch(source, -1) {
		if err := b.add(match[2]); err != nil {
			return err
		}
	}
	var exports []string
	for _, match := range exportLine.FindAllStringSubmatch(source, -1) {
		exports = append(exports, match[2])
	}
	source = exportLine.ReplaceAllString(importLine.ReplaceAllString(source, "const $1 = ${2}Module;"), "$1")
	fmt.Fprintf(&b.out, "const %sModule = (() => {\n%s\nreturn { %s };\n})();\n", name, source, strings.Join(exports, ", "))
	b.done[name] = true
	return nil
}
