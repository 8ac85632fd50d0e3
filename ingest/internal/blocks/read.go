// Package blocks reads the Census blocks that make up the units, so that a plan which splits units can be scored.
package blocks

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/geography"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/shape"
	"github.com/seatbound/seatbound/internal/lists"
)

// A block's GEOID has 15 digits: the state's 2, the county's 3, the tract's 6 and its own 4.
const (
	stateDivisor  = 1e13
	countyDivisor = 1e10
	blockLevel    = "750" // the summary level
)

var (
	unitHeading = heading.Pattern(`.*(vtd|precinct|pct|prec|unit|ward).* district`)
	townHeading = heading.Pattern(`cousub(fp|a)?(20)? countysubdivision mcd`)
)

// block is all that the files say of one block.
type block struct {
	id     uint64
	counts rule.Counts
	at     shape.Point // NaN if it is not known
}

// table is the files, joined by block.
type table struct {
	blocks []block
	place  map[uint64]int32 // in blocks
	// links are the columns that may give each block's unit.
	links []*link
	// counted is the file that gave the counts, or nil.
	counted                                *source.File
	hasPopulation, hasAdults, hasHispanics bool
	hasPoints                              bool
}

// link is a column of text, by the block's place. Number 0 is the empty text, of a block that has none.
type link struct {
	file  *source.File
	name  string
	texts lists.Numbering[string]
	of    []int32
}

// fileReader adds one file to the table, a batch of rows at a time.
type fileReader struct {
	*table
	people *people.Reader
	own    []*link
	seen   []bool // by place
	gives  bool   // whether the file has anything to add
}

func (t *table) read(ctx context.Context, f *source.File) error {
	r := &fileReader{table: t}
	err := f.Stream(ctx, func(batch *source.File) error {
		if f.Frame == nil {
			f.Frame = batch.Subset(nil) // the headings, for the check of --column and --where
		}
		return r.addBatch(f, keepBlocks(batch))
	})
	switch {
	case err != nil:
		return err
	case !slices.Contains(r.seen, true):
		return cmp.Or(f.Log.Err(), f.Log.Errorf("no row is a Census block"))
	case r.people != nil:
		r.people.Finish()
	}
	return f.Log.Err()
}

// keepBlocks leaves out the other summary levels, which a P.L. 94-171 file has too.
func keepBlocks(f *source.File) *source.File {
	level := f.Peek(heading.Level)
	return f.Keep(func(row int) string {
		if level != nil && level.Text(row) != blockLevel {
			return "another summary level"
		}
		return ""
	})
}

func (r *fileReader) addBatch(whole, f *source.File) error {
	if f.Rows == 0 {
		return nil
	}
	key, err := findKey(f)
	if err != nil {
		return err
	}
	places := r.placesOf(f, key)
	if err := r.addCounts(whole, f, places); err != nil {
		return err
	}
	r.addPoints(f, places)
	r.addLinks(whole, f, key, places)
	if !r.gives {
		return f.Log.Errorf("found no column for the blocks' precincts, populations or coordinates")
	}
	return nil
}

// findKey returns the column of blocks: the one that is headed so, or else the first that holds them.
func findKey(f *source.File) (*frame.Column, error) {
	const firstRows = 10
	key, err := unitid.Find(f)
	if f.IsGiven(heading.Geoid) {
		return f.Record(heading.Geoid.Name, key.Column), err
	}
	for _, c := range slices.Concat([]*frame.Column{key.Column}, f.Columns) {
		isBlock := func(row int) bool { return blockID(c, row) != 0 }
		if c != nil && lists.Places(min(f.Rows, firstRows), isBlock) != nil {
			return f.Record(heading.Geoid.Name, c), nil
		}
	}
	if key.Column != nil {
		return key.Column, nil // whose rows are then refused one by one
	}
	return nil, f.Lacks("blocks' 15-digit GEOIDs", heading.Geoid)
}

// blockID returns 0 for a cell that is no block's GEOID. The leading zero may be lost.
func blockID(c *frame.Column, row int) uint64 {
	code := c.Code(row)
	if !code.IsDigits() {
		bare, _ := label.BareGeoid(c.Text(row))
		code, _ = frame.DigitsCode([]byte(bare))
	}
	if !code.IsDigits() || code.Width() > unitid.BlockWidth || code.Number() < stateDivisor {
		return 0
	}
	return code.Number()
}

// placesOf returns each row's place in the table, or −1 for a row that is at fault.
func (r *fileReader) placesOf(f *source.File, key *frame.Column) []int32 {
	return lists.Times(f.Rows, func(row int) int32 {
		id := blockID(key, row)
		if id == 0 {
			f.Fail(row, key, "%s is not a block's 15-digit GEOID", key.Quote(row))
			return -1
		}
		place, known := r.place[id]
		if !known {
			place = int32(len(r.blocks))
			r.place[id] = place
			r.blocks = append(r.blocks, block{id: id, at: shape.Point{math.NaN(), math.NaN()}})
		}
		r.seen = grown(r.seen, len(r.blocks))
		if r.seen[place] {
			f.Fail(row, key, "the block %s is listed twice", key.Quote(row))
			return -1
		}
		r.seen[place] = true
		f.Use(row)
		return place
	})
}

func grown[T any](list []T, length int) []T {
	return append(list, make([]T, max(length-len(list), 0))...)
}

// addCounts takes all the counts if the file has Black adults, and otherwise the population alone.
func (r *fileReader) addCounts(whole, f *source.File, places []int32) (err error) {
	read := func(int) rule.Counts { return rule.Counts{} }
	switch population := people.Population(f); {
	case r.people != nil:
		err = r.people.Continue(f)
	case people.Present(f):
		if r.people, err = people.Find(f); err == nil && r.people.VAP() == nil {
			err = f.Lacks("voting-age population", heading.VAP)
		}
	case population == nil:
		return nil
	default:
		read = func(row int) rule.Counts { return rule.Counts{Population: population(row)} }
	}
	if err != nil {
		return err
	}
	if r.people != nil {
		r.hasAdults, r.hasHispanics = true, r.people.CountsHispanics()
		read = func(row int) rule.Counts {
			h, _ := r.people.Read(row) // a fault is in the ledger
			return h.Counts
		}
	}
	r.counted, r.gives = whole, true
	for row, place := range places {
		if place >= 0 {
			counts, b := read(row), &r.blocks[place]
			counts.Population = cmp.Or(counts.Population, b.counts.Population)
			b.counts.Population = counts.Population
			if r.people != nil {
				b.counts = counts
			}
			r.hasPopulation = r.hasPopulation || counts.Population > 0
		}
	}
	return nil
}

func (r *fileReader) addPoints(f *source.File, places []int32) {
	pointOf := geography.PointColumns(f)
	if pointOf == nil {
		return
	}
	r.gives = true
	for row, place := range places {
		if p, has := pointOf(row); has && place >= 0 && math.Abs(p[0]) <= 180 && math.Abs(p[1]) <= 90 {
			r.blocks[place].at, r.hasPoints = p, true
		}
	}
}

func (r *fileReader) addLinks(whole, f *source.File, key *frame.Column, places []int32) {
	columns := append(f.Headed(unitHeading), f.Headed(townHeading)...)
	if len(f.Columns) == 2 && r.counted != whole { // a list of two columns needs no known headings
		columns = f.Columns
	}
	columns = lists.Filter(columns, func(c *frame.Column) bool { return c != key })
	for i, c := range columns {
		if i == len(r.own) {
			r.own = append(r.own, &link{file: whole, name: c.Name()})
			r.own[i].texts.Number("")
			r.links, r.gives = append(r.links, r.own[i]), true
		}
		l := r.own[i]
		number := frame.Memo(c, func(row int) int32 { return int32(l.texts.Number(c.Text(row))) })
		l.of = grown(l.of, len(r.blocks))
		for row, place := range places {
			if place >= 0 {
				l.of[place] = number(row)
			}
		}
	}
}
