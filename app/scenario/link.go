package scenario

import (
	"strconv"
	"strings"

	"trellis/app/internal/format"
)

// maxLink is the most bytes in a link's fragment.
const maxLink = 16_000

// ReadLink reads the part of an address after the #. It returns the values of
// known keys, and notices about whatever it left out.
func ReadLink(fragment string) (Values, []string) {
	if len(fragment) > maxLink {
		return Values{}, []string{"The link has more than " + format.Count(maxLink) + " characters, so it was ignored."}
	}
	return readPairs(fragment)
}

// ReadState reads what [Values.Link] wrote, however long: the page keeps
// everything that was typed this way.
func ReadState(state string) Values {
	values, _ := readPairs(state)
	return values
}

func readPairs(fragment string) (Values, []string) {
	values := Values{}
	var notices, unknown []string
	for pair := range strings.SplitSeq(strings.TrimLeft(fragment, "#?"), "&") {
		// An address copied out of HTML may still have &amp; in it.
		name, text, _ := strings.Cut(strings.TrimPrefix(pair, "amp;"), "=")
		name = strings.ToLower(strings.TrimSpace(unescape(name)))
		if key, known := Lookup(name); known {
			if key.kind == kindFormula {
				text = keepPluses(text)
			}
			if notice := values.Add(name, unescape(text)); notice != "" && len(notices) < 3 {
				notices = append(notices, "In the link, "+notice)
			}
		} else if pair != "" {
			unknown = append(unknown, format.Quote(name))
		}
	}
	if len(unknown) > 4 {
		unknown = append(unknown[:3], format.Count(len(unknown)-3)+" more")
	}
	if len(unknown) > 0 {
		notices = append(notices, "Ignored in the link, as not known: "+format.List(unknown, "and")+".")
	}
	return values, notices
}

// Link writes values as the part of an address after the #.
func (v Values) Link() string {
	var pairs []string
	for _, table := range [][]Key{keys, options} {
		for i := range table {
			if text, given := v[table[i].Name]; given {
				pairs = append(pairs, table[i].Name+"="+escape(text))
			}
		}
	}
	return strings.Join(pairs, "&")
}

func escape(text string) string {
	var b strings.Builder
	for _, c := range []byte(text) {
		if c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || strings.IndexByte("-._:/,", c) >= 0 {
			b.WriteByte(c)
		} else {
			const hex = "0123456789ABCDEF"
			b.Write([]byte{'%', hex[c>>4], hex[c&15]})
		}
	}
	return b.String()
}

// keepPluses escapes each + in a formula that stands for itself, as in a link written by hand: all
// of them if spaces are written another way, and otherwise those that a space could not replace.
func keepPluses(text string) string {
	if strings.Contains(text, "%20") || strings.Contains(text, " ") {
		return strings.ReplaceAll(text, "+", "%2B")
	}
	isWord := func(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || c == '.' }
	parts := strings.Split(text, "+")
	for i := 1; i < len(parts); i++ {
		before, after := " "+unescape(parts[i-1]), unescape(parts[i])+" "
		last := before[len(before)-1]
		if (isWord(last) || last == ')') && (isWord(after[0]) || strings.HasPrefix(parts[i], "(")) {
			parts[i] = "%2B" + parts[i]
		} else {
			parts[i] = "+" + parts[i]
		}
	}
	return strings.Join(parts, "")
}

// unescape is lenient where people write links by hand: the % of 25% and the
// + of 1e+3 stand for themselves.
func unescape(text string) string {
	var b []byte
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '%' && i+2 < len(text) {
			if code, err := strconv.ParseUint(text[i+1:i+3], 16, 8); err == nil {
				c, i = byte(code), i+2
			}
		} else if c == '+' && (i < 2 || text[i-1]|0x20 != 'e' || text[i-2] < '0' || text[i-2] > '9') {
			c = ' '
		}
		b = append(b, c)
	}
	return strings.ToValidUTF8(string(b), "\ufffd")
}
