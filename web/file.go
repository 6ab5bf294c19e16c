package web

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"sync"

	"trellis/web/internal/compress"
)

// A use says when a visitor fetches a file.
type use int

const (
	first use = iota // before the first price
	later            // at first use, or for the offline copy
	extra            // for the offline copy, which works without it
	spare            // only where another way is blocked
)

type file struct {
	data         []byte
	hash         string
	use          use
	proof        proof
	immutable    bool          // its name changes whenever its content does
	brotli, gzip func() []byte // nil if it does not compress
}

// A proof is how the service worker knows that a file is whole, and of its own release.
type proof struct {
	SHA256 string `json:"sha256,omitempty"` // of a program, unpacked
	Mark   string `json:"mark,omitempty"`   // at the end of a text, where it outlasts a host's minifier
}

func newFile(data []byte, use use) *file {
	return &file{
		data: data, hash: hashOf(data), use: use,
		brotli: sync.OnceValue(func() []byte { return compress.Brotli(data) }),
		gzip:   sync.OnceValue(func() []byte { return compress.Gzip(data) }),
	}
}

func hashOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// markedFile ends a text with its mark, written into a statement or a rule.
func markedFile(text []byte, ending string) *file {
	mark := "end-" + hashOf(text)[:16]
	f := newFile(fmt.Appendf(text[:len(text):len(text)], ending, mark), first)
	f.proof.Mark = mark
	return f
}

// nameHash is how many digits of its hash a file's name has.
const nameHash = 12

// addHashed adds a file under a name that includes its hash, so that it can be
// cached for good and two releases' files never mix.
func (s *Site) addHashed(stem, extension string, f *file) string {
	name := stem + "." + f.hash[:nameHash] + extension
	f.immutable = true
	s.files[name] = f
	return name
}
