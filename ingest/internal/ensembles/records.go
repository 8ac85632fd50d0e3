package ensembles

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// byRecord reads a plan a record, with a JSON array of its districts for each measure.
// The arrays are unrolled into a table with a row for each district.
type byRecord struct {
	*reader
	columns  []int
	headings []table.Column
	// stateFirst is set for rdapy, in whose arrays element 0 is the state.
	stateFirst bool
}

var (
	rdapyBlack      = heading.Pattern(`bydistrict.*blackc?vap`)
	rdapyDemocratic = heading.Pattern(`bydistrictelection.*dembydistrict`)
)

func isList(cell *table.Cell) bool { return bytes.HasPrefix(cell.Bytes(), []byte("[")) }

// findLists returns nil if the file has no array that counts Black people.
func (r *reader) findLists(f *source.File) (layout, error) {
	if blacks := f.Headed(rdapyBlack); blacks != nil {
		return r.newRdapy(f, blacks)
	}
	l := &byRecord{reader: r}
	hasBlack := f.IsGiven(heading.BVAP) || f.IsGiven(heading.Share)
	for _, c := range f.Columns {
		if !isList(c.Cell(f.Rows-1)) || !source.All(c, isList) {
			continue
		}
		m, counts := heading.Classify(c.Heading)
		if _, votes := heading.ClassifyParty(c.Heading); counts || votes || f.IsNamed(c) {
			l.columns, l.headings = append(l.columns, c.Index), append(l.headings, c.Heading)
		}
		hasBlack = hasBlack || counts && m.Group == heading.Blacks
	}
	if l.columns == nil || !hasBlack {
		return nil, nil
	}
	return l, nil
}

func (r *reader) newRdapy(f *source.File, blacks []*frame.Column) (layout, error) {
	given, err := f.Given(heading.BVAP)
	if err != nil {
		return nil, err
	}
	// Keys are sorted, so the last is VAP and not CVAP, of the latest census.
	black := slices.Concat(blacks, given)[len(blacks)+len(given)-1]
	prefix, universe, _ := strings.Cut(black.Name(), "black_")
	total := f.Called(heading.Squash(prefix + "total_" + universe))
	if total == nil {
		return nil, f.Log.Errorf("found %q but no total beside it", black.Name())
	}
	f.Record(heading.BVAP.Name, black)
	f.Record(heading.VAP.Name, total)
	r.Basis = f.Declare(district.Basis{Population: universe, Black: heading.AnyPart})
	columns := append([]int{black.Index, total.Index}, r.rdapyVotes(f)...)
	return &byRecord{reader: r, columns: columns, stateFirst: true}, nil
}

// rdapyVotes returns the columns of the Democratic and the two parties' votes in history's contest, or nil.
func (r *reader) rdapyVotes(f *source.File) []int {
	wanted := cmp.Or(r.history, heading.President2020)
	for _, dem := range f.Headed(rdapyDemocratic) {
		prefix := strings.TrimSuffix(dem.Name(), "dem_by_district")
		_, contest, _ := strings.Cut(prefix, "election.")
		said, _ := heading.ClassifyParty(table.Column{Name: contest + "dem"})
		if both := f.Called(heading.Squash(prefix + "tot_by_district")); both != nil && said.Contest == wanted {
			r.Contest.Name = wanted
			return []int{f.Record(heading.Dem.Name, dem).Index, both.Index}
		}
	}
	return nil
}

func (l *byRecord) read(_ context.Context, f *source.File) error {
	if err := l.checkStates(f); err != nil {
		return err
	}
	b := frame.NewBuilder(l.headings)
	var plans []int // of the unrolled rows
	for row := range f.Rows {
		arrays := l.decode(f, row)
		switch {
		case arrays == nil:
			continue
		case l.stateFirst:
			l.addCounts(f, row, arrays[0], arrays[1], arrays[2:])
			continue
		}
		plan, cells := l.newPlan(f, row), make([]table.Cell, len(arrays))
		for i := range arrays[0] {
			for j, array := range arrays {
				cells[j] = table.Float(array[i])
			}
			b.Add(cells, f.Line(row), 1)
			plans = append(plans, plan)
		}
	}
	if plans == nil {
		return nil
	}
	return l.addUnrolled(f.With(b.Frame()), plans)
}

// decode returns a record's arrays, all of one length, or nil if it is no plan or is faulty.
func (l *byRecord) decode(f *source.File, row int) [][]float64 {
	if !slices.ContainsFunc(l.columns, func(i int) bool { return !f.Columns[i].Missing(row) }) {
		f.Leave(row, "not a plan")
		return nil
	}
	f.Use(row)
	arrays := make([][]float64, len(l.columns))
	for j, i := range l.columns {
		c := f.Columns[i]
		text := c.Cell(row).Bytes()
		hasNull := bytes.IndexByte(text, 'n') >= 0
		if json.Unmarshal(text, &arrays[j]) != nil || hasNull ||
			len(arrays[j]) == 0 || len(arrays[j]) != len(arrays[0]) {
			f.Fail(row, c, "%s is not a list of numbers, one for each district", c.Quote(row))
			return nil
		}
	}
	return arrays
}

func (l *byRecord) addUnrolled(f *source.File, plans []int) error {
	if err := l.findCounts(f); err != nil {
		return err
	}
	for row, plan := range plans {
		d, _ := l.readCounts(f, row)
		l.add(plan, d)
	}
	return nil
}

// addCounts adds a plan from arrays that start with the state's own counts.
func (l *byRecord) addCounts(f *source.File, row int, blacks, totals []float64, votes [][]float64) {
	plan, sum := l.newPlan(f, row), 0.0
	for i := 1; i < len(totals); i++ {
		if blacks[i] < 0 || blacks[i] > totals[i] || totals[i] == 0 {
			f.Fail(row, f.Columns[l.columns[0]], "district %d has %s out of %s",
				i, words.Number(blacks[i]), words.Number(totals[i]))
		}
		sum += totals[i]
		d := district.District{Share: blacks[i] / totals[i], VAP: totals[i]}
		if len(votes) > 0 {
			d.Votes = &district.Votes{Dem: votes[0][i], Rep: votes[1][i] - votes[0][i]}
		}
		l.add(plan, d)
	}
	const rounding = 1e-3
	if math.Abs(sum-totals[0]) > rounding*totals[0] || len(totals) < 2 {
		f.Fail(row, f.Columns[l.columns[1]], "the districts add up to %s, not to the state's %s in element 0",
			words.Number(sum), words.Number(totals[0]))
	}
}
