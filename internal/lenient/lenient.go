// Package lenient decodes JSON as real files have it, although the standard forbids or discourages that.
package lenient

import (
	"cmp"
	"errors"
	"io"

	"github.com/go-json-experiment/json/jsontext"
)

// NewDecoder takes repeated keys, and text that is not UTF-8.
func NewDecoder(r io.Reader) *jsontext.Decoder {
	return jsontext.NewDecoder(r, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
}

// AtClose reports whether an array or object ends next. If not, reading gives a value or the fault.
func AtClose(decoder *jsontext.Decoder) bool {
	kind := decoder.PeekKind()
	return kind == ']' || kind == '}'
}

// Cause returns the cause of a decoder's error, which would else begin with the library's name.
func Cause(err error) error { return cmp.Or(errors.Unwrap(err), err) }

// Filter rewrites the NaN that Python puts in JSON as an empty string.
type Filter struct {
	R io.Reader
	// Lossy is for a reader that keeps no text. It turns control characters, such as
	// the separators of RFC 8142, into spaces.
	Lossy bool
	// Infinite turns Python's Infinity into a number.
	Infinite bool

	inString, escaped bool
	nan, infinity     int // letters of each passed
}

func (f *Filter) Read(p []byte) (int, error) {
	n, err := f.R.Read(p)
	for i, b := range p[:n] {
		switch {
		case b < ' ' && f.Lossy:
			p[i] = ' '
		case f.escaped:
			f.escaped = false
		case f.inString:
			f.escaped, f.inString = b == '\\', b != '"'
		case b < 'A': // most bytes are digits and commas
			f.inString = b == '"'
		case b == "NaN"[f.nan]:
			p[i], f.nan = `"" `[f.nan], (f.nan+1)%3
		case b == "Infinity"[f.infinity] && f.Infinite:
			p[i], f.infinity = "1e999999"[f.infinity], (f.infinity+1)%8
		}
	}
	return n, err
}
