package table

import (
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/container"
)

// The Census Bureau's P.L. 94-171 archive holds a file of geographies and
// segments of counts, with no headers, that list the same records in the same order.

const (
	geographyWidth = 97
	segmentPrefix  = 5 // fields before the counts, of which the last is the record's number
	recordField    = 7 // of the geography
	peopleField    = 90
)

var redistrictingName = regexp.MustCompile(`(?i)^[a-z]{2}(geo|00001|00002)\d{4}\w*\.pl$`)

// geographyFields are those of the 2020 layout that identify an area.
var geographyFields = [...]struct {
	name  string
	place int
}{
	{"STUSAB", 1}, {"SUMLEV", 2}, {"LOGRECNO", recordField}, {"GEOCODE", 9}, {"STATE", 12}, {"COUNTY", 14},
	{"COUSUB", 17}, {"PLACE", 29}, {"TRACT", 32}, {"BLKGRP", 33}, {"BLOCK", 34}, {"VTD", 77}, {"NAME", 87},
	{"INTPTLAT", 92}, {"INTPTLON", 93},
}

// segmentTables gives the tables of the first two segments, with their numbers of cells.
var segmentTables = [2][]struct {
	prefix string
	cells  int
}{
	{{"P001", 71}, {"P002", 73}},
	{{"P003", 71}, {"P004", 73}, {"H001", 3}},
}

// redistricting joins the geography to the segments.
type redistricting struct {
	files [3]*delimited
	names [3]string
	cells []Cell
}

// redistrictingParts returns the geography and two segments, or nil unless the archive has each once.
func redistrictingParts(members []*container.File) []*container.File {
	parts := make([]*container.File, 3)
	for _, f := range members {
		m := redistrictingName.FindStringSubmatch(path.Base(f.Name))
		if m == nil {
			continue
		}
		place := map[string]int{"00001": 1, "00002": 2}[m[1]]
		if parts[place] != nil {
			return nil
		}
		parts[place] = f
	}
	if slices.Contains(parts, nil) {
		return nil
	}
	return parts
}

func (in *input) openRedistricting(parts []*container.File) error {
	s := &redistricting{}
	for i, part := range parts {
		r, err := part.Stream()
		if err != nil {
			return err
		}
		s.files[i], s.names[i] = newDelimited(r, '|'), part.Name
	}
	for _, field := range geographyFields {
		in.columns = append(in.columns, Column{Name: field.name})
	}
	for _, tables := range segmentTables {
		for _, t := range tables {
			for cell := range t.cells {
				in.columns = append(in.columns, Column{Name: fmt.Sprintf("%s%04d", t.prefix, cell+1)})
			}
		}
	}
	in.source, in.layers = s, append(in.layers, "P.L. 94-171")
	return nil
}

func (s *redistricting) next() ([]Cell, int, error) {
	geography, line, err := s.files[0].next()
	if errors.Is(err, io.EOF) {
		return nil, line, s.checkEnded()
	} else if err != nil {
		return nil, line, err
	}
	if len(geography) != geographyWidth {
		return nil, line, fmt.Errorf("%s has %d fields between pipes, not %d: "+
			"only the layout of the 2020 census can be read", s.names[0], len(geography), geographyWidth)
	}
	s.cells = s.cells[:0]
	for _, field := range geographyFields {
		s.cells = append(s.cells, geography[field.place])
	}
	for segment := range segmentTables {
		counts, err := s.counts(segment, &geography[recordField])
		if err != nil {
			return nil, line, err
		}
		s.cells = append(s.cells, counts...)
	}
	if people, counted := &geography[peopleField], &s.cells[len(geographyFields)]; !samePlain(people, counted) {
		return nil, line, fmt.Errorf("%s gives %s people, but %s gives %s",
			s.names[0], people, s.names[1], counted)
	}
	return s.cells, line, nil
}

// counts returns a segment's next cells, which must belong to this record.
func (s *redistricting) counts(segment int, record *Cell) ([]Cell, error) {
	width := segmentPrefix
	for _, t := range segmentTables[segment] {
		width += t.cells
	}
	name := s.names[segment+1]
	row, _, err := s.files[segment+1].next()
	switch {
	case errors.Is(err, io.EOF):
		return nil, fmt.Errorf("%s ends before record %s", name, record)
	case err != nil:
		return nil, err
	case len(row) != width:
		return nil, fmt.Errorf("%s has %d fields, not %d", name, len(row), width)
	case !samePlain(&row[segmentPrefix-1], record):
		return nil, fmt.Errorf("%s has record %s where the geography has %s", name, &row[segmentPrefix-1], record)
	}
	return row[segmentPrefix:], nil
}

// checkEnded returns io.EOF if the segments end with the geography.
func (s *redistricting) checkEnded() error {
	for i, segment := range s.files[1:] {
		if row, _, err := segment.next(); err == nil && filled(row) > 0 {
			return fmt.Errorf("%s has more records than %s", s.names[i+1], s.names[0])
		}
	}
	return io.EOF
}

func samePlain(a, b *Cell) bool {
	x, okX := a.Plain()
	y, okY := b.Plain()
	return okX && okY && x == y
}
