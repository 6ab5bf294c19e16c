package format

import (
	"slices"
	"strconv"
	"strings"
)

// An Object is a JSON object that keeps its order. This small writer stands in
// for encoding/json, which is too large for the page's download.
type Object []Member

// A Member holds nil, a bool, an int, a float64, a string, an Object, or
// a slice of strings, Objects or values.
type Member struct {
	Name  string
	Value any
}

// Set adds a member.
func (o *Object) Set(name string, value any) { *o = append(*o, Member{name, value}) }

// JSON writes a value. A number that is not finite becomes null.
func JSON(value any) string { return string(appendJSON(nil, value)) }

func appendJSON(b []byte, value any) []byte {
	switch v := value.(type) {
	case bool:
		return strconv.AppendBool(b, v)
	case int:
		return strconv.AppendInt(b, int64(v), 10)
	case float64:
		if Finite(v) {
			return append(b, Exact(v)...)
		}
	case string:
		return appendString(b, v)
	case []string:
		return appendArray(b, v)
	case []Object:
		return appendArray(b, v)
	case []any:
		return appendArray(b, v)
	case Object:
		b = append(b, '{')
		for i, member := range v {
			if i > 0 {
				b = append(b, ',')
			}
			b = appendJSON(append(appendString(b, member.Name), ':'), member.Value)
		}
		return append(b, '}')
	}
	return append(b, "null"...)
}

func appendArray[T any](b []byte, items []T) []byte {
	b = append(b, '[')
	for i, item := range items {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendJSON(b, item)
	}
	return append(b, ']')
}

func appendString(b []byte, text string) []byte {
	const hex = "0123456789abcdef"
	b = append(b, '"')
	text = strings.ToValidUTF8(text, "\ufffd")
	b = slices.Grow(b, len(text)+len(text)/8)
	plain := 0 // where the text not yet copied starts
	for i := range len(text) {
		switch c := text[i]; {
		case c == '"' || c == '\\':
			b, plain = append(append(b, text[plain:i]...), '\\'), i
		case c < ' ':
			b, plain = append(append(b, text[plain:i]...), '\\', 'u', '0', '0', hex[c>>4], hex[c&15]), i+1
		}
	}
	return append(append(b, text[plain:]...), '"')
}
