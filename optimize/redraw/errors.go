package redraw

import (
	"fmt"

	"github.com/seatbound/seatbound/internal/words"
)

// SeatsError says that no plan exists, because there are more seats than units.
type SeatsError struct{ Seats, Units int }

func (e *SeatsError) Error() string {
	return fmt.Sprintf("no plan exists: %d units cannot fill %d seats", e.Units, e.Seats)
}

// PiecesError says that no plan is drawn, because the graph is not connected.
type PiecesError struct {
	Pieces int
	Unit   int // the first unit of the smallest piece
}

func (e *PiecesError) Error() string {
	return fmt.Sprintf("the units are in %d pieces with no neighbours between them; "+
		"the smallest holds unit %d", e.Pieces, e.Unit)
}

// LargeUnitError says that no plan exists, because a unit is larger than a district.
type LargeUnitError struct {
	Unit       int // the largest
	Population float64
	Most       float64 // the most people that a district may have
	Tolerance  float64 // the least at which the unit would fit
}

func (e *LargeUnitError) Error() string {
	return fmt.Sprintf("no plan exists: unit %d has %.10g people, and a district may have %.10g; "+
		"it needs smaller units, or a tolerance of at least %s",
		e.Unit, e.Population, e.Most, words.PercentUp(e.Tolerance))
}

// CountySplitsError says that no plan exists, because the counties' populations
// force more splits than the limit.
type CountySplitsError struct {
	Limit int
	Least int // no plan has fewer splits, and perhaps none has so few
}

func (e *CountySplitsError) Error() string {
	return fmt.Sprintf("no plan exists: county splits are limited to %d, "+
		"and the counties' populations force at least %d", e.Limit, e.Least)
}

// Rule is a rule that a plan can miss.
type Rule string

// The rules, from the first that is met to the last.
const (
	RuleTolerance    Rule = "population deviation"
	RuleCountySplits Rule = "county splits"
	RuleCutEdges     Rule = "cut edges"
)

// NotFoundError says that a bounded effort found no legal plan. One may exist.
type NotFoundError struct {
	// Rule is the first rule that the nearest plan missed.
	Rule Rule
	// Limit is what the rule allows, and Reached is what that plan had: a share
	// of the mean population for RuleTolerance, and otherwise a count.
	Limit, Reached float64
}

func (e *NotFoundError) Error() string {
	return "no plan was found that meets the rules, though one may exist: " + e.Nearest()
}

// Nearest says in words how far the nearest plan was from the rule.
func (e *NotFoundError) Nearest() string {
	reached, limit := fmt.Sprintf("%.0f", e.Reached), fmt.Sprintf("%.0f", e.Limit)
	if e.Rule == RuleTolerance {
		reached, limit = words.PercentUp(e.Reached), fmt.Sprintf("%.6g%%", 100*e.Limit)
	}
	return fmt.Sprintf("the limit on %s is %s, and the nearest plan had %s", e.Rule, limit, reached)
}

func (p *Problem) missedTolerance(deviation float64) error {
	return &NotFoundError{Rule: RuleTolerance, Limit: p.Tolerance, Reached: deviation}
}

func (p *Problem) missedSplits(splits int) error {
	limit := float64(p.MaxCountySplits.most)
	return &NotFoundError{Rule: RuleCountySplits, Limit: limit, Reached: float64(splits)}
}
