package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
)

// Records are looked at until this many have shown their keys.
const jsonSampleRecords = 100

var graphStart = regexp.MustCompile(`"(nodes|adjacency|features)"\s*:\s*\[|"(directed|multigraph)"\s*:\s*(true|false)`)

// object maps keys to values. The key of a nested value is its dotted path; an
// array stays JSON text.
type object map[string]json.RawMessage

// records reads a sequence of JSON objects as rows.
type records struct {
	filter  *jsonFilter
	decoder *json.Decoder
	inArray bool
	keys    []string
	ahead   []object
	decoded int
	line    int
	cells   []Cell
}

func (in *input) openJSON(r io.Reader, head []byte) error {
	s := &records{filter: &jsonFilter{r: r}}
	s.decoder = json.NewDecoder(s.filter)
	var err error
	if s.inArray = len(jsonStart.FindSubmatch(head)[1]) > 0; s.inArray {
		_, err = s.decoder.Token()
	} else if s.inArray = graphStart.Match(head); s.inArray {
		err = s.seekNodes()
	}
	seen := map[string]bool{}
	for start := s.decoder.InputOffset(); err == nil && len(s.ahead) < jsonSampleRecords && s.decoder.InputOffset()-start < sampleBytes; {
		var o object
		if o, err = s.decode(); err == nil {
			s.ahead = append(s.ahead, o)
			for key := range o {
				seen[key] = true
			}
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	s.keys = slices.Sorted(maps.Keys(seen))
	s.cells = make([]Cell, len(s.keys))
	in.source, in.columns = s, []Column{}
	for _, key := range s.keys {
		in.columns = append(in.columns, Column{Name: key})
	}
	return nil
}

// seekNodes moves to the first of a graph's nodes, or of GeoJSON's features.
func (s *records) seekNodes() error {
	for depth, afterNodes := 0, false; ; {
		s.filter.taken = 0
		token, err := s.decoder.Token()
		if err != nil {
			return fmt.Errorf("found no list of nodes in the graph (%v)", err) //nolint:errorlint // an EOF here must not pass for the table's end
		}
		switch token {
		case json.Delim('['), json.Delim('{'):
			if afterNodes && token == json.Delim('[') {
				return nil
			}
			depth++
		case json.Delim(']'), json.Delim('}'):
			depth--
		}
		afterNodes = depth == 1 && (token == "nodes" || token == "features")
	}
}

func (s *records) decode() (object, error) {
	s.filter.taken = 0
	if s.inArray && !s.decoder.More() {
		if _, err := s.decoder.Token(); err != nil {
			return nil, io.ErrUnexpectedEOF
		}
		s.decoder, s.inArray = json.NewDecoder(io.MultiReader()), false // what follows the array is not rows
	}
	var o object
	s.decoded++
	if err := s.decoder.Decode(&o); errors.Is(err, io.EOF) && s.inArray {
		return nil, io.ErrUnexpectedEOF
	} else if errors.Is(err, io.EOF) {
		return nil, io.EOF
	} else if err != nil {
		return nil, fmt.Errorf("record %d is not a JSON object: %w", s.decoded, err)
	}
	if properties := o["properties"]; string(o["type"]) == `"Feature"` {
		if o = nil; json.Unmarshal(properties, &o) != nil {
			return nil, fmt.Errorf("feature %d has no properties", s.decoded)
		}
	}
	flat := make(object, len(o))
	o.flatten(flat, "", 0)
	return flat, nil
}

func (o object) flatten(into object, prefix string, depth int) {
	for key, value := range o {
		var inner object
		if depth < 6 && value[0] == '{' && json.Unmarshal(value, &inner) == nil {
			inner.flatten(into, prefix+key+".", depth+1)
		} else {
			into[prefix+key] = value
		}
	}
}

func (s *records) next() ([]Cell, int, error) {
	s.line++
	var o object
	var err error
	if len(s.ahead) > 0 {
		o, s.ahead = s.ahead[0], s.ahead[1:]
	} else if o, err = s.decode(); err != nil {
		return nil, s.line, err
	}
	for i, key := range s.keys {
		s.cells[i] = jsonCell(o[key])
	}
	return s.cells, s.line, nil
}

func jsonCell(value json.RawMessage) Cell {
	var text string
	switch {
	case len(value) == 0 || value[0] == 'n':
		return Cell{}
	case value[0] == '"' && json.Unmarshal(value, &text) == nil:
		return Text(text)
	case len(value) < 32:
		if number, err := strconv.ParseFloat(string(value), 64); err == nil && number < 1<<53 {
			return Float(number)
		}
	}
	return Cell{text: value}
}

// arrays reads JSON arrays as rows: one a line, or all inside one more array, as
// the Census Bureau's API sends them.
type arrays struct {
	filter  *jsonFilter
	decoder *json.Decoder
	nested  bool
	line    int
}

func (in *input) openArrays(r io.Reader, nested bool) (err error) {
	s := &arrays{filter: &jsonFilter{r: r}, nested: nested}
	if in.source, s.decoder = s, json.NewDecoder(s.filter); nested {
		_, err = s.decoder.Token()
	}
	return err
}

func (s *arrays) next() ([]Cell, int, error) {
	s.line, s.filter.taken = s.line+1, 0
	if !s.decoder.More() {
		if _, err := s.decoder.Token(); s.nested == (err == nil) {
			return nil, s.line, io.EOF
		}
		return nil, s.line, io.ErrUnexpectedEOF
	}
	var values []json.RawMessage
	if err := s.decoder.Decode(&values); err != nil {
		return nil, s.line, fmt.Errorf("the row is not a JSON array (%v)", err) //nolint:errorlint // an EOF here must not pass for the table's end
	}
	cells := make([]Cell, len(values))
	for i, value := range values {
		cells[i] = jsonCell(value)
	}
	return cells, s.line, nil
}

// jsonFilter limits a record's size, and rewrites the NaN that Python puts in
// JSON as an empty string.
type jsonFilter struct {
	r                 io.Reader
	taken             int
	inString, escaped bool
	nan               int // letters of NaN passed
}

func (f *jsonFilter) Read(p []byte) (int, error) {
	if f.taken > maxRowBytes {
		return 0, errCellSize()
	}
	n, err := f.r.Read(p)
	f.taken += n
	for i, b := range p[:n] {
		switch {
		case f.escaped:
			f.escaped = false
		case f.inString:
			f.escaped, f.inString = b == '\\', b != '"'
		case b == "NaN"[f.nan]:
			p[i], f.nan = `"" `[f.nan], (f.nan+1)%3
		default:
			f.inString = b == '"'
		}
	}
	return n, err
}
