package unitid

import (
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// Key is the column that identifies a file's units.
type Key struct {
	Column *frame.Column // nil if there is none
	// Parts are the file's columns that it was made from, or itself.
	Parts []*frame.Column
	// Others are columns that another file might refer to the same units by.
	Others []*frame.Column
}

// Single makes a key of one column.
func Single(c *frame.Column) Key { return Key{Column: c, Parts: []*frame.Column{c}} }

// Find returns a file's key: the one that --column gives; else a GEOID; else the
// parts of one; else any identifier, with its county if it needs one to be unique.
func Find(f *source.File) (Key, error) {
	parts, err := f.Given(heading.Geoid)
	if parts != nil || err != nil {
		return Key{Column: source.Join(parts, false), Parts: parts}, err
	}
	own, err := f.Find(heading.Unit)
	if own == nil || !isWholeGeoid(own) {
		if key := censusParts(f); key.Column != nil {
			if own != nil && err == nil {
				key.Others = append(key.Others, own)
			}
			return key, nil
		}
	}
	if own == nil || err != nil {
		return Key{}, err
	}
	county := f.Peek(heading.County)
	if county == nil || county == own || isWholeGeoid(own) || !hasRepeats(own, f.Peek(heading.State)) {
		return Single(own), nil
	}
	f.Log.Notice("%q repeats, so a unit is known by it and %q together", own.Name(), county.Name())
	parts = []*frame.Column{county, own}
	return Key{Column: source.Join(parts, false), Parts: parts}, nil
}

var partHeading = heading.Pattern(`block(20)? vtd precinct county county(fips|geoid) unit node id`)

// isWholeGeoid reports whether a column stands on its own, and is no part of a longer key.
func isWholeGeoid(c *frame.Column) bool {
	if !partHeading.MatchString(heading.Squash(c.Name())) {
		return heading.Geoid.Matches(c.Name())
	}
	const longestPart = 6
	return source.Most(c, func(cell *table.Cell) bool {
		return len(cell.Bytes()) > longestPart && parseText(cell.String()).State != 0
	})
}

// censusPart is one of the codes that a GEOID is made of.
type censusPart struct {
	headings []string
	width    int // to which it is padded; 0 to leave it as it is
}

var (
	statePart  = censusPart{[]string{"state", "statefp20", "statefp", "statefips", "statefp10", "statea"}, 2}
	countyPart = censusPart{[]string{"county", "countyfp20", "countyfp", "countyfips", "countyfp10", "countya"}, 3}
	tractPart  = censusPart{[]string{"tract", "tractce20", "tractce", "tractce10", "tracta"}, 6}
	// lowerParts lists what may follow the county, the finest first.
	lowerParts = [][]censusPart{
		{tractPart, {[]string{"block", "blockce20", "blockce", "blockce10", "blocka"}, 4}},
		{tractPart, {[]string{"blockgroup", "blkgrp", "blkgrpce", "blkgrpce20", "blkgrpa"}, 1}},
		{tractPart},
		{{[]string{"vtd", "vtdst20", "vtdst", "vtdst10", "votingdistrict"}, 0}},
		{{[]string{"countysubdivision", "cousub", "cousubfp"}, 5}},
	}
)

// column returns the file's column for the part, if it holds such codes, or nil.
func (p censusPart) column(f *source.File) *frame.Column {
	columns := lists.Map(p.headings, func(name string) *frame.Column { return f.Called(name) })
	serves := func(c *frame.Column) bool { return c != nil && (p.width == 0 || source.All(c, p.fits)) }
	return lists.First(columns, serves)
}

func (p censusPart) fits(cell *table.Cell) bool {
	return label.IsDigits(cell.String()) && len(cell.Bytes()) <= p.width
}

// censusParts makes a GEOID of columns for the state, the county and what lies below.
func censusParts(f *source.File) Key {
	parts := []censusPart{statePart, countyPart}
	lacks := func(p censusPart) bool { return p.column(f) == nil }
	if slices.ContainsFunc(parts, lacks) {
		return Key{}
	}
	i := slices.IndexFunc(lowerParts, func(lower []censusPart) bool { return !slices.ContainsFunc(lower, lacks) })
	if i >= 0 {
		parts = append(parts, lowerParts[i]...)
	} else if own := f.Peek(heading.Unit); own != nil && own != countyPart.column(f) {
		return Key{} // something other than the county identifies the rows
	}

	var key Key
	var padded []*frame.Column
	for _, p := range parts {
		c := p.column(f)
		key.Parts = append(key.Parts, c)
		padded = append(padded, frame.Derive(c.Name(), c.Rows(), frame.Memo(c, func(row int) string {
			text := c.Text(row)
			if label.IsDigits(text) && len(text) < p.width {
				f.Log.Notice("restored the leading zeros of %q, as a part of the GEOID", c.Name())
				return strings.Repeat("0", p.width-len(text)) + text
			}
			return text
		})))
	}
	key.Column = source.Join(padded, false)
	return key
}

// hasRepeats reports whether two rows of a state have the same identifier, totals apart. state may be nil.
func hasRepeats(c, state *frame.Column) bool {
	seen := map[[2]frame.Code]bool{}
	for row := range c.Rows() {
		key := [2]frame.Code{c.Code(row)}
		if state != nil {
			key[1] = state.Code(row)
		}
		if seen[key] && !c.Missing(row) && !label.SoundsLikeTotal(c.Text(row)) {
			return true
		}
		seen[key] = true
	}
	return false
}

var (
	nameLike   = heading.Pattern(`.*(id|key|code|name)`)
	serialLike = heading.Pattern(`objectid\d* (ogc)?fid oid featureid`)
)

// Improvise returns a column that can name the units of a file that has no known
// identifier: one that is headed as an id or a name and differs in every row, or
// else the numbers of the records.
func Improvise(f *source.File) *frame.Column {
	usable := slices.DeleteFunc(f.Headed(nameLike), func(c *frame.Column) bool {
		return len(c.Values()) < f.Rows ||
			slices.ContainsFunc(c.Values(), func(v frame.Value) bool { return c.Missing(v.Row) })
	})
	if len(usable) == 0 {
		f.Log.Notice("no column identifies the units, so each is known by the number of its record")
		return frame.Derive("record", f.Rows, func(row int) string { return strconv.Itoa(f.Line(row)) })
	}
	// A mapping program's own row numbers change whenever the file is saved.
	rank := func(c *frame.Column) string {
		switch name := heading.Squash(c.Name()); {
		case serialLike.MatchString(name):
			return "3" + name
		case strings.HasSuffix(name, "name"):
			return "2" + name
		default:
			return "1" + name
		}
	}
	return slices.MinFunc(usable, func(a, b *frame.Column) int { return strings.Compare(rank(a), rank(b)) })
}

// Refer examines the identifiers of a file that refers to units, such as their
// shapes. It tries first a column that is headed as the units' own is.
func Refer(f *source.File, units *Keys) (*Keys, error) {
	key, err := Find(f)
	if own := units.Column; own != nil && !f.IsGiven(heading.Geoid) {
		same := f.Called(heading.Squash(own.Heading.Name))
		if same != nil && own.Heading.Name != "" && same != key.Column {
			if key.Column != nil && err == nil {
				key.Others = append(key.Others, key.Column)
			}
			key.Column, key.Parts, err = same, []*frame.Column{same}, nil
		}
	}
	if err != nil {
		return nil, err
	}
	if key.Column == nil {
		return nil, f.Log.Errorf("found no column for the units' identifiers among %s: "+
			"name it with --column %s:geoid=HEADER", source.List(f.Columns), f.Kind)
	}
	f.Record(heading.Geoid.Name, key.Column)
	return New(f, key, f.Peek(heading.State)), nil
}

// UsedBy returns the key with the column whose values a plan's identifiers are, if that is another.
// The column takes the key's place if that repeats, and is otherwise one more way to refer to the units.
func (k Key) UsedBy(f *source.File, theirs *frame.Column) Key {
	const mostRows, probes = 500_000, 20
	if theirs == nil || f.IsGiven(heading.Geoid) || f.Rows > mostRows {
		return k
	}
	ids := lists.Times(min(theirs.Rows(), probes), theirs.Text)
	holdsMost := func(c *frame.Column) bool {
		holds := func(v frame.Value) bool { return slices.Contains(ids, c.Text(v.Row)) }
		return 2*lists.Count(c.Values(), holds) > len(ids)
	}
	repeats := k.Column == nil || len(k.Column.Values()) < f.Rows
	if !repeats && holdsMost(k.Column) {
		return k
	}
	// Any column that counts the rows would hold small numbers, so for those the heading must agree.
	isSerial := !slices.ContainsFunc(ids, func(id string) bool {
		return !label.IsDigits(id) || len(id) > len(strconv.Itoa(f.Rows))
	})
	used := lists.First(f.Others(k.Parts), func(c *frame.Column) bool {
		isNamed := heading.Squash(c.Name()) == heading.Squash(theirs.Name())
		return (isNamed || !isSerial) && len(c.Values()) == f.Rows && holdsMost(c)
	})
	switch {
	case used == nil:
		return k
	case repeats:
		f.Log.Notice("the units are known by %q, as the plan knows them", used.Name())
		return Single(used)
	}
	k.Others = append(k.Others, used)
	return k
}
