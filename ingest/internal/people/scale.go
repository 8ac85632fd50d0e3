package people

import (
	"math"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/words"
)

// Scale says whether a column's shares are fractions or percents.
type Scale struct {
	file        *source.File
	name        string // the column or columns, for messages
	saysPercent bool
	spread      rule.Spread
	divisor     float64 // 0 until it is decided
}

var scaleNames = map[float64]string{1: "fraction", 100: "percent"}

// NewScale returns a scale that Check has yet to decide.
func NewScale(f *source.File, name string, headingSaysPercent bool) *Scale {
	empty := rule.Spread{LeastPositive: math.Inf(1)}
	return &Scale{file: f, name: name, saysPercent: headingSaysPercent, spread: empty}
}

// Check decides the scale, aloud, from all the rows of the columns, or asks. For
// a file that streams it is called for each batch, and the scale must stay the same.
func (s *Scale) Check(f *source.File, columns []frame.Numbers) error {
	const advice = "write every share one way, or give --shares fraction or --shares percent"
	s.file = f
	for _, c := range columns {
		s.spread = s.spread.Plus(c.Spread())
	}
	scale, divisor := rule.ScaleOf(s.spread, s.saysPercent), 1.0
	switch given := f.Request.Shares; {
	case given == "fraction":
	case given == "percent" || scale == rule.Percents:
		divisor = 100
	case scale == rule.SignedAndBare:
		s.failAt(columns, 0, 1, "%s mixes values that have a %% sign with some, as here, "+
			"that could be fractions: %s",
			s.name, advice)
		return f.Log.Err()
	case scale == rule.MixedSizes:
		s.failAt(columns, 1, math.Inf(1), "%s has %s above 1, as here, and %d within it: %s",
			s.name, words.Count(s.spread.AboveOne, "value"), s.spread.WithinOne, advice)
		return f.Log.Err()
	case scale == rule.PercentsBelowOne:
		return f.Log.Errorf("%s says percent but has no value above 1, so 0.6 could be 0.6%% or 60%%: "+
			"give --shares fraction or --shares percent", s.name)
	}
	if s.divisor != 0 && s.divisor != divisor {
		return f.Log.Errorf("%s changes from fractions to percents after line %d: %s", s.name, f.Line(0), advice)
	}
	s.divisor = divisor
	f.Log.Notice("%s is read as %ss", s.name, scaleNames[s.divisor])
	return nil
}

// failAt records a fault at the first row with an unsigned value in (above, upTo].
func (s *Scale) failAt(columns []frame.Numbers, above, upTo float64, format string, args ...any) {
	for row := range s.file.Rows {
		for _, c := range columns {
			if value, signed, _ := c.Parse(row); !signed && value > above && value <= upTo {
				s.file.Fail(row, nil, format, args...)
				return
			}
		}
	}
	s.file.Log.Fail(0, "", format, args...)
}

// Read returns a share in [0,1], or records why the cell is not one.
func (s *Scale) Read(c frame.Numbers, row int) float64 {
	value, signed, _ := s.file.Amount(c, row)
	divisor := s.divisor
	if signed {
		divisor = 100
	}
	if value > divisor {
		s.file.Fail(row, c.Column, "%s is more than 100%% in a column of %ss", c.Quote(row), scaleNames[s.divisor])
		return 0
	}
	return value / divisor
}
