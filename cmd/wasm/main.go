//go:build js && wasm

// Command wasm is Trellis in a Web Worker. web/worker/engine.js passes it the
// page's messages, and passes back its replies.
package main

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"syscall/js"
	"time"

	"trellis/app"
	"trellis/engine"
)

func main() {
	// A collection delays the key that it lands on. These make that rare, at the
	// cost of a few megabytes, without letting a large file multiply the memory.
	debug.SetGCPercent(400)
	debug.SetMemoryLimit(200 << 20)
	host := js.Global().Get("trellisHost")
	w := &worker{host: host, running: map[string]*job{}}
	host.Call("ready", js.FuncOf(func(_ js.Value, args []js.Value) any {
		w.start(args[0].Int(), args[1].String(), message{args: unpack(args[2].String()), bytes: args[3]})
		return nil
	}))
	select {}
}

type worker struct {
	host    js.Value
	running map[string]*job // the latest job of each kind that newer input cancels
}

type job struct {
	cancel context.CancelFunc
	done   chan struct{}
}

// start runs a request in its own goroutine, so that it can pause.
func (w *worker) start(id int, kind string, m message) {
	ctx, cancel := context.WithCancel(context.Background())
	this, earlier := &job{cancel, make(chan struct{})}, w.running[kind]
	if handlers[kind].latestOnly {
		w.running[kind] = this
	}
	if earlier != nil {
		earlier.cancel()
	}
	go func() {
		defer close(this.done)
		defer cancel()
		if earlier != nil {
			<-earlier.done
		}
		w.run(ctx, id, kind, m)
	}()
}

func (w *worker) run(ctx context.Context, id int, kind string, m message) {
	defer func() {
		if fault := recover(); fault != nil {
			w.host.Call("fail", id, fmt.Sprint("Trellis hit an internal error: ", fault), "")
		}
	}()
	// Parts wait for the next pause or the end, so that quick work is painted at once.
	var parts []any
	flush := func(method string, last any) {
		w.host.Call(method, append([]any{id, last}, parts...)...)
		parts = nil
	}
	resumed := time.Now()
	ctx = app.WithProgress(ctx, func(done float64) {
		if time.Since(resumed) > slice {
			flush("progress", done)
			w.pause()
			resumed = time.Now()
		}
	})
	m.emit = func(part string) { parts = append(parts, part) }
	result, err := handlers[kind].run(ctx, m)
	var input *engine.InputError
	switch {
	case errors.As(err, &input):
		w.host.Call("fail", id, err.Error(), input.Field)
	case err != nil:
		w.host.Call("fail", id, err.Error(), "")
	default:
		flush("finish", result)
	}
}

// slice is the longest that work runs before newer messages are let in.
const slice = 15 * time.Millisecond

// pause lets the worker's event loop run once.
func (w *worker) pause() {
	resume := make(chan struct{})
	callback := js.FuncOf(func(js.Value, []js.Value) any {
		close(resume)
		return nil
	})
	defer callback.Release()
	w.host.Call("pause", callback)
	<-resume
}
