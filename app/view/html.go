package view

import (
	"html"
	"io"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
)

// These wrappers are not inlined because each inlined element would add its
// own closure to the page's download.

// el makes an element. A dot in its name starts its classes: "p.note wide".
//
//go:noinline
func el(name string, children ...g.Node) g.Node {
	if tag, class, found := strings.Cut(name, "."); found && class != "" {
		return g.El(tag, g.Attr("class", class), g.Group(children))
	}
	return g.El(strings.TrimSuffix(name, "."), children...)
}

// attrs makes attributes from pairs of name and value.
//
//go:noinline
func attrs(pairs ...string) g.Node {
	return attributes(pairs)
}

// attributes writes itself in one piece, since the lattice table has hundreds at every key.
type attributes []string

func (attributes) Type() g.NodeType { return g.AttributeType }

func (a attributes) Render(w io.Writer) error {
	b := make([]byte, 0, 64)
	for i := 0; i+1 < len(a); i += 2 {
		b = append(append(append(append(append(b, ' '), a[i]...), `="`...), html.EscapeString(a[i+1])...), '"')
	}
	_, err := w.Write(b)
	return err
}

// flag makes a boolean attribute if on is true.
//
//go:noinline
func flag(name string, on bool) g.Node { return g.If(on, g.Attr(name)) }

//go:noinline
func text(words string) g.Node { return g.Text(words) }

// say makes an element that holds only text.
//
//go:noinline
func say(name, words string) g.Node { return el(name, text(words)) }

// edit makes an element apply an [Edit] when it is pressed.
func edit(name, value string) g.Node { return attrs("data-edit", name, "data-value", value) }

func button(label string, children ...g.Node) g.Node {
	return el("button", attrs("type", "button"), g.Group(children), text(label))
}

func render(node g.Node) string {
	if node == nil {
		return ""
	}
	var b strings.Builder
	_ = node.Render(&b) // a strings.Builder never fails
	return b.String()
}

func itoa(n int) string { return strconv.Itoa(n) }

func notes(class string, lines []string) g.Node {
	return g.Map(lines, func(line string) g.Node { return say("p."+class, line) })
}

func capital(words string) string {
	if words == "" || words[0] < 'a' || words[0] > 'z' {
		return words
	}
	return strings.ToUpper(words[:1]) + words[1:]
}
