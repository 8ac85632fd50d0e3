package table

import (
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/seatbound/seatbound/internal/lenient"
	"github.com/seatbound/seatbound/internal/lists"
)

// arrays reads JSON arrays as rows: one a line, or all inside one more array, as
// the Census Bureau's API sends them.
type arrays struct {
	filter  *jsonFilter
	decoder *jsontext.Decoder
	nested  bool
	line    int
}

func (in *input) openArrays(r io.Reader, nested bool) (err error) {
	s := &arrays{filter: newJSONFilter(r), nested: nested}
	in.source, s.decoder = s, lenient.NewDecoder(s.filter)
	if nested {
		_, err = s.decoder.ReadToken()
	}
	return err
}

func (s *arrays) next() ([]Cell, int, error) {
	s.line, s.filter.taken = s.line+1, 0
	if s.nested && s.decoder.PeekKind() == ']' {
		return nil, s.line, io.EOF
	}
	row, err := s.decoder.ReadValue()
	switch {
	case errors.Is(err, io.EOF):
		return nil, s.line, io.EOF
	case err != nil:
		return nil, s.line, fmt.Errorf("the row is not a JSON array (%w)", lenient.Cause(err))
	case row.Kind() == 'n':
		return nil, s.line, nil
	case row.Kind() != '[':
		return nil, s.line, errors.New("the row is not a JSON array")
	}
	return lists.Map(elements(row), jsonCell), s.line, nil
}
