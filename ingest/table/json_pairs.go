package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/seatbound/seatbound/internal/lenient"
)

// Headings are not numbers, as a graph's nodes are, and do not start with five digits, as GEOIDs do.
var bareMapStart = regexp.MustCompile(`^\s*\{(\s*"(\d{5}[^"]*|\d+)"\s*:\s*("[^"]*"|-?\d+|null|\[\s*\d+\s*\])\s*[,}]){2}`)

// readPairs sets aside a map as rows of "id" and "assignment", and returns
// io.EOF. The map is the whole document, or else nested under "assignment".
func (s *records) readPairs(nested bool) error {
	if _, err := s.decoder.ReadToken(); err != nil {
		return err
	}
	var failure error
	idHeading := "id"
	err := s.finishObject(func(key string, value []byte) {
		switch {
		case !nested:
			failure = errors.Join(failure, s.addPair(key, value))
		case key == "assignment" && value[0] == '{':
			for id, assigned := range members(value) {
				if failure == nil {
					failure = s.addPair(id, assigned)
				}
			}
		case key == "problem" && bytes.Contains(value, []byte(`"multimember"`)):
			failure = errors.New("this is a multi-member plan, but the curve is for single-member districts")
		case key == "idColumn" && value[0] == '{':
			for field, heading := range members(value) {
				if field == "key" && heading[0] == '"' {
					idHeading = unquote(heading)
				}
			}
		}
	})
	if failure != nil {
		return failure
	}
	if place := slices.Index(s.places.Keys, "id"); place >= 0 && idHeading != "assignment" {
		s.places.Keys[place] = idHeading
	}
	return err
}

func (s *records) addPair(id string, value []byte) error {
	if value[0] == '[' && bytes.IndexByte(value, ',') < 0 { // a list of one
		value = bytes.TrimSpace(value[1 : len(value)-1])
	}
	quoted, err := jsontext.AppendQuote(nil, id)
	if err != nil {
		return err
	}
	s.add("id", quoted)
	s.add("assignment", value)
	return s.endRecord()
}

// finishObject visits the remaining members of the document's one object, and
// returns io.EOF. A second object would be a second table, and is refused.
func (s *records) finishObject(visit func(key string, value []byte)) error {
	for !lenient.AtClose(s.decoder) {
		s.filter.taken = -maxMapBytes
		token, err := s.decoder.ReadToken()
		key := token.String()
		var value jsontext.Value
		if err == nil {
			value, err = s.decoder.ReadValue()
		}
		if err != nil {
			return damagedObject(err)
		}
		visit(key, value)
	}
	if _, err := s.decoder.ReadToken(); err != nil {
		return io.ErrUnexpectedEOF
	}
	_, err := s.decoder.ReadToken()
	switch {
	case err == nil:
		return errors.New("the file holds several JSON documents, each a plan of its own: give one to a file")
	case errors.Is(err, io.EOF):
		return io.EOF
	}
	return damagedObject(err)
}

// damagedObject does not wrap err, since an EOF here must not pass for the table's end.
func damagedObject(err error) error {
	return fmt.Errorf("the JSON object is damaged or truncated (%s)", lenient.Cause(err).Error())
}
