package view

import (
	"math"
	"strings"

	g "maragu.dev/gomponents"

	"trellis/app/internal/format"
	"trellis/app/sheet"
)

// MaxFile is the most bytes in a file that the page takes.
const MaxFile = 20_000_000

// A file is one that the user has given to a view. It stays in this memory, and is never sent anywhere.
type file struct {
	name string
	size int
	data []byte
	id   string
}

// Load gives a view its file. One over MaxFile needs only its size, not its data.
func (s *Session) Load(view, name string, size int, data []byte) {
	if s.files == nil {
		s.files = map[string]file{}
	}
	s.loads++
	s.files[view] = file{name, size, data, itoa(s.loads)}
}

func (f file) check() error {
	if f.size > MaxFile {
		return sheet.Refuse("it has %s MB, and the page takes at most %d MB; split it, or use the command line", format.Fixed(math.Ceil(float64(f.size)/1e5)/10, 1), MaxFile/1_000_000)
	}
	return nil
}

// fileView frames a view that works on a file: the ways to give one, the
// options that settle how it is read, and then what came of it.
func fileView(st *state, about string, draw func(file) (g.Node, error), options ...g.Node) (g.Node, error) {
	var body g.Node
	f, loaded := st.files[st.Display.View]
	if loaded {
		err := f.check()
		if err == nil {
			body, err = draw(f)
		}
		if message, refused := refusal(err); refused {
			body = el("p.failure", attrs("role", "alert"), text(capital(message)))
		} else if err != nil {
			return nil, err
		}
	}
	return el("div", attrs("id", "view-"+st.Display.View, "data-takes", st.Display.View),
		el("div.dropzone",
			say("p", about),
			el("div.toolbar",
				fileButton("file", "Choose a file", ""),
				el("textarea", attrs("id", "paste", "rows", "1", "aria-label", "Paste cells", "placeholder", "or paste cells here"))),
			say("p.note", "You can drop a file here too. It never leaves this browser.")),
		g.If(loaded, el("div.toolbar", say("b.filename", f.name), optionMenu("decimal", st.Display.Decimal), optionMenu("date-order", st.Display.DateOrder), g.Group(options))),
		el("div", body),
	), nil
}

// fileKey identifies a file and how it is read.
func (st *state) fileKey(f file) string {
	return strings.Join([]string{f.id, st.Display.Decimal, st.Display.DateOrder, st.Display.Column}, " ")
}
