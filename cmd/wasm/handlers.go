//go:build js && wasm

package main

import (
	"context"
	"strconv"
	"strings"
	"syscall/js"

	"trellis/app"
	"trellis/app/scenario"
	"trellis/app/view"
)

// A message is one call from the page.
type message struct {
	args  []string
	bytes js.Value // a Uint8Array, for a file
	emit  func(part string)
}

// A handler's result is a string or a Uint8Array.
type handler struct {
	run        func(context.Context, message) (any, error)
	latestOnly bool // a newer request cancels this one
}

var handlers = map[string]handler{
	"update": {update, true},
	"price":  {price, false},
	"export": {export, false},
	"share":  {share, false},
	"load":   {load, false},
}

var session view.Session

// unpack splits the arguments, which cross from JavaScript as one string
// because each crossing is slow.
func unpack(packed string) []string { return strings.Split(packed, "\x00") }

// request reads "open" or "edit", the link, the width, the keypad's decimal mark, then names and values.
func request(args []string) view.Request {
	r := view.Request{Open: args[0] == "open", Link: args[1], CommaKeypad: args[3] == ","}
	r.Width, _ = strconv.Atoi(args[2])
	for i := 4; i+1 < len(args); i += 2 {
		r.Edits = append(r.Edits, view.Edit{Name: args[i], Value: args[i+1]})
	}
	return r
}

// update takes a request, or "stop", which only cancels the one before.
func update(ctx context.Context, m message) (any, error) {
	if m.args[0] == "stop" {
		return "", nil
	}
	return "", session.Update(ctx, request(m.args), m.emit)
}

// price takes keys and their values in turn.
func price(ctx context.Context, m message) (any, error) {
	values := scenario.Values{}
	for i := 0; i+1 < len(m.args); i += 2 {
		values[m.args[i]] = m.args[i+1]
	}
	return app.Price(ctx, values, "json")
}

// share takes the page's address, then a request.
func share(_ context.Context, m message) (any, error) {
	return view.Share(request(m.args[1:]), m.args[0]), nil
}

func export(ctx context.Context, m message) (any, error) {
	csv, err := session.Export(ctx, request(m.args))
	bytes := js.Global().Get("Uint8Array").New(len(csv))
	js.CopyBytesToJS(bytes, csv)
	return bytes, err
}

// load takes a view, a file's name and its size, with as much of the file as the page would accept.
func load(_ context.Context, m message) (any, error) {
	size, _ := strconv.ParseFloat(m.args[2], 64)
	var data []byte
	if size <= view.MaxFile {
		data = make([]byte, m.bytes.Length())
		js.CopyBytesToGo(data, m.bytes)
	}
	session.Load(m.args[0], m.args[1], int(size), data)
	return "", nil
}
