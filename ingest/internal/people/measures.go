// Package people finds the columns that count people, and reads them. A
// numerator and its denominator must count the same people.
package people

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// measure is a column that counts people, or several that are added up.
type measure struct {
	heading.Measure
	columns []*frame.Column
	// bare is set if the heading does not say of whom. Universe is then what the
	// table's totals show, and doubtful is set if they leave all ages possible.
	bare, doubtful bool
	given          bool // by --column
}

func (m measure) String() string {
	if len(m.columns) == 1 || m.given {
		return source.JoinedName(m.columns)
	}
	first := m.columns[0].Heading
	return fmt.Sprintf("%s + the %d other combinations with Black",
		cmp.Or(first.Group, first.Name), len(m.columns)-1)
}

func columnsOf(measures []measure) []*frame.Column {
	return lists.FlatMap(measures, func(m measure) []*frame.Column { return m.columns })
}

// survey is all that a table has to say of people.
type survey struct {
	file     *source.File
	measures []measure
	// mark is the decimal mark that the file's counts show, or 0.
	mark    byte
	spreads map[frame.Numbers]rule.Spread
}

func newSurvey(f *source.File) *survey {
	s := &survey{file: f, spreads: map[frame.Numbers]rule.Spread{}}
	notes := f.Notes()
	for _, c := range f.Columns {
		m, ok := heading.Classify(c.Heading)
		if !ok || heading.CensusCellOf(c.Heading).Table != 0 || slices.Contains(notes, c) {
			continue
		}
		if bare := m.Universe == ""; !bare || !source.All(c, source.IsYesOrNo) {
			s.measures = append(s.measures, measure{Measure: m, columns: []*frame.Column{c}, bare: bare})
		}
	}
	s.measures = append(s.measures, censusMeasures(f)...)
	s.mark = s.fileMark()
	s.placeBare()
	return s
}

// fileMark takes the mark that most of the counts prove, or else the one that the totals imply.
func (s *survey) fileMark() byte {
	var shown, totals rule.Notation
	for _, m := range s.measures {
		n := m.columns[0].Notation()
		switch n.Shown() {
		case '.':
			shown.Points++
		case ',':
			shown.Commas++
		}
		if m.Group == heading.AllRaces {
			totals.DoubtfulPoints += n.DoubtfulPoints
			totals.DoubtfulCommas += n.DoubtfulCommas
		}
	}
	return cmp.Or(shown.Shown(), rule.DecimalMark(totals, 0, true))
}

func (s *survey) spread(n frame.Numbers) rule.Spread {
	spread, known := s.spreads[n]
	if !known {
		spread = n.Spread()
		s.spreads[n] = spread
	}
	return spread
}

func (s *survey) counts(c *frame.Column) frame.Numbers { return source.Numbers(c, s.mark, true) }

// amounts gathers the evidence on a measure's form. total may be nil.
func (s *survey) amounts(m measure, total *measure) rule.Amounts {
	values := source.AnyNumbers(m.columns[0], s.mark)
	a := rule.Amounts{Spread: s.spread(values), OfUnits: s.file.Kind == district.UnitsFile}
	if total == nil {
		return a
	}
	totals := s.counts(total.columns[0])
	a.Totals = new(s.spread(totals))
	a.Exceeds = a.Fractional > 0 && exceeds(values, totals)
	a.Unsettled = s.mark == 0 && a.Fractional == 0 && source.All(values.Column, isDoubtful)
	return a
}

// form tells a measure's counts from shares. total may be nil.
func (s *survey) form(m measure, total *measure) rule.Form {
	switch {
	case m.Share:
		return rule.Share
	case len(m.columns) > 1:
		return rule.Count
	}
	return rule.FormOf(s.amounts(m, total))
}

func (s *survey) isShare(m measure) bool { return s.form(m, nil) == rule.Share }

func exceeds(a, b frame.Numbers) bool {
	for row := range a.Rows() {
		if total := b.Value(row); total > 0 && a.Value(row) > total {
			return true
		}
	}
	return false
}

func isDoubtful(cell *table.Cell) bool {
	mark, sure := cell.Mark()
	return mark != 0 && !sure
}

// strangers returns the numeric columns whose headings were not understood, and that pass a test.
func (s *survey) strangers(test func(squashed string) bool) []*frame.Column {
	known := append(s.file.Notes(), columnsOf(s.measures)...)
	return lists.Filter(s.file.Others(known), func(c *frame.Column) bool {
		return test(heading.Squash(c.Heading.String())) && source.Most(c, source.IsNumeral)
	})
}

// Present reports whether a file gives Black counts or shares.
func Present(f *source.File) bool {
	if f.IsGiven(heading.BVAP) || f.IsGiven(heading.Share) {
		return true
	}
	return slices.ContainsFunc(newSurvey(f).measures, func(m measure) bool { return m.Group == heading.Blacks })
}

// Population reads the total population of a file that has no other counts. It returns nil if there is none.
func Population(f *source.File) func(row int) float64 {
	s := newSurvey(f)
	m, err := s.choosePopulation(measure{})
	if m == nil || err != nil {
		return nil
	}
	numbers := s.counts(f.Record(heading.Population.Name, m.columns[0]))
	return func(row int) float64 {
		count, _ := f.Count(numbers, row) // a fault is in the ledger
		return count
	}
}

// HasAdults reports whether a file has a Black column that could be of adults, or one that --column names.
func HasAdults(f *source.File) bool {
	s := newSurvey(f)
	mayBeAdults := func(m measure) bool { return s.judgeBlack(m, nil) != nil }
	return slices.ContainsFunc([]heading.Role{heading.BVAP, heading.Share, heading.VAP}, f.IsGiven) ||
		slices.ContainsFunc(s.measures, mayBeAdults)
}
