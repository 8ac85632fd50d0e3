package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/seatbound/seatbound/internal/lenient"
	"github.com/seatbound/seatbound/internal/lists"
)

// Objects nested deeper than this stay JSON text.
const maxFlattening = 6

var listOfDistricts = regexp.MustCompile(`"districts"\s*:\s*\[\s*\{`)

// records reads a sequence of JSON objects as rows. Any record may bring a new
// key, so all are decoded, and set aside, before the first is returned.
type records struct {
	filter  *jsonFilter
	decoder *jsontext.Decoder
	inArray bool
	list    string // the key of the array, if it lies inside an object

	places  lists.Numbering[string] // of the keys, as they were met
	columns []int                   // by place, the key's column
	spill   *spill
	count   int
	line    int
	cells   []Cell
}

// jsonFilter limits a record's size.
type jsonFilter struct {
	lenient.Filter
	taken int
}

func newJSONFilter(r io.Reader) *jsonFilter { return &jsonFilter{Filter: lenient.Filter{R: r}} }

func (f *jsonFilter) Read(p []byte) (int, error) {
	if f.taken > maxRowBytes {
		return 0, errCellSize
	}
	n, err := f.Filter.Read(p)
	f.taken += n
	return n, err
}

func (in *input) openJSON(r io.Reader, head []byte) (err error) {
	s := &records{filter: newJSONFilter(r), spill: &spill{input: in}}
	s.decoder = lenient.NewDecoder(s.filter)
	switch opens := topLevel(head); {
	case len(jsonStart.FindSubmatch(head)[1]) > 0:
		s.inArray = true
		_, err = s.decoder.ReadToken()
	case opens["nodes"] == '[', opens["features"] == '[', opens["adjacency"] == '[', opens["multigraph"] != 0,
		opens["directed"] != 0:
		err = s.seekList("nodes", "features")
	case in.records:
	case opens["assignment"] == '{': // Districtr's plan
		err = s.readPairs(true)
	case bareMapStart.Match(head):
		err = s.readPairs(false)
	case opens["districts"] == '[' && listOfDistricts.Match(head): // PlanScore's, which does not name them
		err = s.seekList("districts")
	}
	for err == nil {
		err = s.decode()
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	keys := slices.Sorted(slices.Values(s.places.Keys))
	s.cells, s.columns = make([]Cell, len(keys)), make([]int, len(keys))
	for place, key := range s.places.Keys {
		s.columns[place], _ = slices.BinarySearch(keys, key)
	}
	in.source, in.columns = s, lists.Map(keys, func(key string) Column { return Column{Name: key} })
	return s.spill.rewind()
}

// seekList moves to the first item of the array that has one of these keys.
func (s *records) seekList(keys ...string) error {
	for key := ""; ; {
		s.filter.taken = 0
		token, err := s.decoder.ReadToken()
		if err != nil {
			// An EOF here must not pass for the table's end.
			return fmt.Errorf("found no list of %s (%s)", keys[0], lenient.Cause(err).Error())
		}
		if token.Kind() == '[' && slices.Contains(keys, key) {
			s.inArray, s.list = true, key
			return nil
		}
		key = ""
		if token.Kind() == '"' && s.decoder.StackDepth() == 1 {
			key = token.String()
		}
	}
}

// decode sets aside the next record, or returns io.EOF.
func (s *records) decode() error {
	s.filter.taken = 0
	if s.inArray && lenient.AtClose(s.decoder) {
		if _, err := s.decoder.ReadToken(); err != nil {
			return io.ErrUnexpectedEOF
		}
		if s.list == "districts" {
			return s.finishObject(func(string, []byte) {})
		}
		return io.EOF // what follows the array is not rows
	}
	text, err := s.decoder.ReadValue()
	switch {
	case errors.Is(err, io.EOF):
		return io.EOF
	case err != nil:
		return fmt.Errorf("record %d is not a JSON object: %w", s.count+1, lenient.Cause(err))
	case text[0] == '{':
		s.addRecord(text)
	case text[0] != 'n':
		return fmt.Errorf("record %d is not a JSON object", s.count+1)
	}
	return s.endRecord()
}

func (s *records) addRecord(object []byte) {
	var isFeature bool
	var properties, id []byte
	for key, value := range members(object) {
		switch key {
		case "type":
			isFeature = string(value) == `"Feature"`
		case "properties":
			properties = value
		case "id":
			id = value
		}
	}
	if s.list == "districts" {
		s.add("district", strconv.AppendInt(nil, int64(s.count+1), 10))
	}
	if !isFeature {
		s.flatten(object, "", 0)
		return
	}
	if id != nil {
		s.add("feature id", id)
	}
	if bytes.HasPrefix(properties, []byte("{")) {
		s.flatten(properties, "", 0)
	}
}

// flatten adds a nested value under its dotted path. An array stays JSON text.
func (s *records) flatten(object []byte, prefix string, depth int) {
	for key, value := range members(object) {
		if value[0] == '{' && depth < maxFlattening {
			s.flatten(value, prefix+key+".", depth+1)
		} else {
			s.add(prefix+key, value)
		}
	}
}

func (s *records) add(key string, value []byte) { s.spill.add(s.places.Number(key), value) }

func (s *records) endRecord() error {
	s.count++
	switch {
	case len(s.places.Keys) > maxColumns:
		return errTooManyColumns
	case s.count > maxRows:
		return errTooManyRows
	}
	return s.spill.endRecord()
}

func (s *records) next() ([]Cell, int, error) {
	s.line++
	if s.line > s.count {
		return nil, s.line, io.EOF
	}
	clear(s.cells)
	err := s.spill.readRecord(func(place int, value []byte) { s.cells[s.columns[place]] = jsonCell(value) })
	return s.cells, s.line, err
}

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
