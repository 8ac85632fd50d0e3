package rule

import (
	"math"
	"strings"
)

// Counts are the people of a row, or of several. What the file lacks is 0.
type Counts struct{ Population, VAP, BVAP, HVAP float64 }

// Plus returns the counts of two rows, added column by column.
func (c Counts) Plus(d Counts) Counts {
	return Counts{c.Population + d.Population, c.VAP + d.VAP, c.BVAP + d.BVAP, c.HVAP + d.HVAP}
}

// Times returns the counts scaled.
func (c Counts) Times(x float64) Counts {
	return Counts{c.Population * x, c.VAP * x, c.BVAP * x, c.HVAP * x}
}

// Sum adds up rows.
type Sum struct {
	Counts
	Rows int // that are not empty
}

// Add puts one more row's counts into the sum.
func (s *Sum) Add(row Counts) {
	s.Counts = s.Plus(row)
	if row.VAP+row.Population > 0 {
		s.Rows++
	}
}

// Without returns the sum less one of its rows, which must not be empty.
func (s Sum) Without(row Counts) Sum { return Sum{s.Plus(row.Times(-1)), s.Rows - 1} }

// ShareRounding is how far off a share given to a tenth of a percent may be.
const ShareRounding = 6e-4

// Slack is the rounding that a file's counts may have.
type Slack struct {
	People float64 // in any count
	Share  float64 // as a part of VAP, in a group's count that was made from a share
}

// Agree reports whether a row is the same as a sum in every count that the row has.
func Agree(row, sum Counts, slack Slack) bool {
	near := func(a, b, within float64) bool { return math.Abs(a-b) <= within }
	ofGroup := slack.People + 2*slack.Share*row.VAP
	return row.VAP > 0 &&
		near(row.VAP, sum.VAP, slack.People) &&
		near(row.BVAP, sum.BVAP, ofGroup) &&
		(row.Population == 0 || near(row.Population, sum.Population, slack.People)) &&
		(row.HVAP == 0 || near(row.HVAP, sum.HVAP, ofGroup))
}

// IsSum reports whether a row is the total of some others, whatever its label:
// it agrees with them, and at least two of them are not empty.
func IsSum(row Counts, others Sum, slack Slack) bool {
	return others.Rows >= 2 && Agree(row, others.Counts, slack)
}

// beyondChance is how large a count must be for an exact sum to be no coincidence.
const beyondChance = 100

// CouldBeChance reports whether a row is so small that its equalling another, or the
// sum of its county's others, shows nothing. A state has many units with few people.
func CouldBeChance(row Counts) bool { return row.VAP < beyondChance }

// HasSameShare reports whether a row has the Black share of some others, as their
// mean has, or their total in percents. Its counts may be rounded to whole people.
func HasSameShare(row Counts, others Sum) bool {
	share := others.BVAP / others.VAP
	return others.Rows >= 2 && math.Abs(row.BVAP-share*row.VAP) <= 1+ShareRounding*row.VAP
}

// CountsOfEach returns how many times some rows count each person, to judge by a
// row that is labelled as their total. It is 0 unless they are two or three times that row.
func CountsOfEach(total Counts, others Sum, slack Slack) int {
	for _, times := range []int{2, 3} {
		if others.Rows > times && Agree(total.Times(float64(times)), others.Counts, slack) {
			return times
		}
	}
	return 0
}

// Verdict is what becomes of a row whose label sounds like a total's, but which is no sum.
type Verdict int

// Each is said aloud.
const (
	Keep Verdict = iota
	Drop
	Ask
)

// OfFailedTotal judges such a row. One that says just "Total", or the like, and
// is about as large as all the others together or larger, cannot be one of them.
// Any other that comes that close to their sum is in doubt. The rest are ordinary rows.
func OfFailedTotal(row Counts, others Sum, saysJustTotal bool, slack Slack) Verdict {
	const near = 0.05
	switch {
	case saysJustTotal && Agree(row, others.Counts, slack):
		return Drop
	case others.Rows < 2, row.VAP < (1-near)*others.VAP:
		return Keep
	case saysJustTotal:
		return Drop
	case row.VAP <= (1+near)*others.VAP:
		return Ask
	}
	return Keep
}

// AreLevels reports whether two groups of rows are the same people counted at
// two levels, such as counties and tracts: the sums agree, and one group has
// more rows than the other, which has at least two.
func AreLevels(a, b Sum, slack Slack) bool {
	return a.Rows != b.Rows && min(a.Rows, b.Rows) >= 2 && Agree(a.Counts, b.Counts, slack)
}

// MeansUnassigned judges a district 0. Some programs number from 0 and others
// write it for "unassigned"; one under half the usual size is the second kind.
func MeansUnassigned(vap, stateVAP float64, districts int) bool {
	return vap < stateVAP/float64(2*districts)
}

// Line is the evidence on a row that may be a footnote.
type Line struct {
	First       string // its first cell
	OpensAsNote bool   // with a word such as "Source", or a mark such as *
	NamesState  bool
	// Others and Numbers count its other cells that are filled, and that hold numbers.
	Others, Numbers int
}

// IsNote recognises a footnote. It holds no number. It opens as notes do, and is
// either alone in its row or marked as a comment or by a colon; or else it is a
// lone sentence that is no district's name.
func IsNote(l Line) bool {
	const leastSpaces = 3
	switch {
	case l.Numbers > 0:
		return false
	case l.OpensAsNote:
		return l.Others == 0 || strings.HasPrefix(l.First, "#") || strings.Contains(l.First, ": ")
	}
	return l.Others == 0 && !l.NamesState && strings.Count(l.First, " ") >= leastSpaces
}
