//go:build js && wasm

// Command files is the page's second program, which draws the views that work on a file.
package main

import (
	"context"
	"errors"
	"strconv"
	"syscall/js"

	"trellis/app/view"
	"trellis/cmd/wasm/internal/worker"
	"trellis/engine"
)

var session view.Session

func main() {
	worker.Serve(map[string]worker.Handler{"load": {Run: load}, "draw": {Run: draw, LatestOnly: true}})
}

// load takes a view, a file's name and its size, with as much of the file as the page would accept.
func load(_ context.Context, m worker.Message) (any, error) {
	size, _ := strconv.ParseFloat(m.Args[2], 64)
	var data []byte
	if size <= view.MaxFile {
		data = make([]byte, m.Bytes.Length())
		js.CopyBytesToGo(data, m.Bytes)
	}
	session.Load(m.Args[0], m.Args[1], int(size), data)
	return "", nil
}

// draw emits a request's view and returns its download too, so that the page needs this program no more.
func draw(ctx context.Context, m worker.Message) (any, error) {
	request := worker.Request(m.Args)
	html, err := session.Draw(ctx, request)
	if err != nil {
		return nil, err
	}
	m.Emit(html)
	csv, err := session.Export(ctx, request)
	if _, refused := errors.AsType[*engine.InputError](err); refused {
		err = nil // the view says why, and offers no download
	}
	return worker.Bytes(csv), err
}
