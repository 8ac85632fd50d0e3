package ingest

import (
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// shareScale decides whether a column's shares are fractions or percents. It
// judges from the sample, so that rows can stream, and again from all of them.
type shareScale struct {
	sheet   *sheet
	label   string // the column or columns, for messages
	says    bool   // the heading says percent
	divisor float64
	shareCensus
}

type shareCensus struct {
	signed, above, within int // with a % sign; without, above 1; without, in (0,1]
	low                   int // of those within, below 0.3
	aboveLine, withinLine int
}

func (c *shareCensus) observe(value float64, signed bool, line int) {
	switch {
	case signed:
		c.signed++
	case value > 1:
		if c.above++; c.above == 1 {
			c.aboveLine = line
		}
	case value > 0:
		if c.low, c.within = c.low+oneIf(value < 0.3), c.within+1; c.within == 1 {
			c.withinLine = line
		}
	}
}

func (s *sheet) newShareScale(label string, saysPercent bool, columns ...*numberColumn) *shareScale {
	scale := &shareScale{sheet: s, label: label, says: saysPercent, divisor: 1}
	var sample shareCensus
	for _, row := range s.sample {
		for _, c := range columns {
			value, signed, _ := c.parse(&row[c.index])
			sample.observe(value, signed, 0)
		}
	}
	if given := s.job.opts.Shares; given == "percent" || given == "" && sample.signed+sample.above > 0 {
		scale.divisor = 100
	}
	return scale
}

// read returns a share in [0,1], or records why the cell is not one.
func (sc *shareScale) read(c *numberColumn, cell *table.Cell) float64 {
	value, signed, ok := c.nonNegative(cell)
	if !ok {
		return 0
	}
	divisor := sc.divisor
	if signed {
		divisor = 100
	}
	if value > divisor {
		sc.sheet.fail(c.index, "%s is more than 100%% in a column of %ss", show(cell), sc.unit())
		return 0
	}
	sc.observe(value, signed, sc.sheet.line)
	return value / divisor
}

func (sc *shareScale) unit() string {
	if sc.divisor == 100 {
		return "percent"
	}
	return "fraction"
}

// confirm says the scale aloud, unless the whole column leaves it in doubt.
func (sc *shareScale) confirm() error {
	const advice = "write every share one way, or give --shares fraction or --shares percent"
	s := sc.sheet
	switch {
	case s.job.opts.Shares != "":
	case sc.signed > 0 && sc.within > 0:
		s.failAt(sc.withinLine, absent, "%s mixes values that have a %% sign with some, as here, that could be fractions: %s", sc.label, advice)
	case sc.above > 0 && sc.within > 1 && 2*sc.within > sc.above, sc.above == 1 && sc.within == 1:
		s.failAt(sc.aboveLine, absent, "%s has %s above 1, as here, and %d within it: %s", sc.label, words.Count(sc.above, "value"), sc.within, advice)
	case sc.divisor == 1 && sc.says && 4*sc.low < sc.within: // no state has so few low fractions
		return s.errorf("%s says percent but has no value above 1, so 0.6 could be 0.6%% or 60%%: give --shares fraction or --shares percent", sc.label)
	}
	s.notice("%s is read as %ss", sc.label, sc.unit())
	return s.failure()
}
