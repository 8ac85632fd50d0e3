package draw

import (
	"errors"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// Miss is the result of a step that met no plan under the rules. Its Setting is the rule that was missed.
type Miss struct {
	note.Obstacle
	// Nearest says how near the step came. It is "" if no plan exists.
	Nearest string
}

// Missed names the first rule that the nearest plan breaks.
func Missed(list rules.List, nearest *measure.Plan) *Miss {
	r := lists.First(list, func(r rules.Rule) bool { return !(rules.List{r}).MetBy(nearest) })
	m := &Miss{Nearest: "the rules ask for " + rules.Words(r) + ", and the nearest plan had " + rules.Has(r, nearest)}
	m.Reason = "no legal plan was found, though one may exist: " + m.Nearest
	m.Setting, m.Advice = r.Name, "Try a looser --"+r.Name
	if r.Name == rules.Incumbents || r.Name == rules.MatchParty {
		m.Advice = "Try fewer other rules, smaller units, or a wider --tolerance"
	}
	return m
}

// MissOf returns nil unless an error of package redraw is that of a limit which was not met.
func MissOf(err error) *Miss {
	var m Miss
	rule := redraw.RuleCountySplits
	if missed, ok := errors.AsType[*redraw.NotFoundError](err); ok {
		rule, m.Nearest = missed.Rule, missed.Nearest()
	} else if _, ok := errors.AsType[*redraw.CountySplitsError](err); !ok {
		return nil
	}
	m.Reason = err.Error()
	switch rule {
	case redraw.RuleCountySplits:
		m.Setting, m.Advice = rules.CountySplits, "Try a higher --max-county-splits"
	case redraw.RuleCutEdges:
		m.Setting, m.Advice = rules.CutEdges, "Try a higher --max-cut-edges, or more --effort"
	default:
		m.Setting, m.Advice = rules.Tolerance, "Try smaller units, or a wider --tolerance"
	}
	return &m
}
