//go:build js && wasm

package main

import (
	"context"
	"strconv"
	"strings"

	"trellis/app"
	"trellis/app/scenario"
	"trellis/app/view"
)

type handler struct {
	run        func(ctx context.Context, args []string, emit func(part string)) (string, error)
	latestOnly bool // a newer request cancels this one
}

var handlers = map[string]handler{
	"update": {update, true},
	"price":  {price, false},
	"export": {export, false},
	"share":  {share, false},
}

var session view.Session

// unpack splits the arguments, which cross from JavaScript as one string
// because each crossing is slow.
func unpack(packed string) []string { return strings.Split(packed, "\x00") }

// request reads "open" or "edit", the link, the width, then names and values.
func request(args []string) view.Request {
	r := view.Request{Open: args[0] == "open", Link: args[1]}
	r.Width, _ = strconv.Atoi(args[2])
	for i := 3; i+1 < len(args); i += 2 {
		r.Edits = append(r.Edits, view.Edit{Name: args[i], Value: args[i+1]})
	}
	return r
}

func update(ctx context.Context, args []string, emit func(string)) (string, error) {
	return "", session.Update(ctx, request(args), emit)
}

// price takes keys and their values in turn.
func price(ctx context.Context, args []string, _ func(string)) (string, error) {
	values := scenario.Values{}
	for i := 0; i+1 < len(args); i += 2 {
		values[args[i]] = args[i+1]
	}
	return app.Price(ctx, values, "json")
}

// share takes the page's address, then a request.
func share(_ context.Context, args []string, _ func(string)) (string, error) {
	return view.Share(request(args[1:]), args[0]), nil
}

func export(ctx context.Context, args []string, _ func(string)) (string, error) {
	return session.Export(ctx, request(args))
}
