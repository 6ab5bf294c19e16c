package view

import (
	"strconv"
	"testing"
)

// BenchmarkKeystroke is the worker's share of the time from a key to its answer.
func BenchmarkKeystroke(b *testing.B) {
	const paper = "type=put&spot=100&strike=110&rate=0.05&vol=0.25&expiry=0.5&steps=26"
	var session Session
	for n := 0; b.Loop(); n++ {
		request := Request{Link: paper, Edits: []Edit{{"vol", strconv.Itoa(20 + n%9)}}, Width: 900}
		if err := session.Update(b.Context(), request, func(string) {}); err != nil {
			b.Fatal(err)
		}
	}
}
