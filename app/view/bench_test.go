package view

import "testing"

// BenchmarkKeystroke is the worker's share of the time from a key to its answer.
func BenchmarkKeystroke(b *testing.B) {
	var session Session
	for n := 0; b.Loop(); n++ {
		if err := session.Update(b.Context(), Request{Link: example.Link(), Edits: []Edit{{"vol", itoa(20 + n%9)}}, Width: 900}, func(string) {}); err != nil {
			b.Fatal(err)
		}
	}
}
