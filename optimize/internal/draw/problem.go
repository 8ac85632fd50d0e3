// Package draw steers to the rules and samples plans. Its results are pure functions of their requests.
package draw

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// Problem is all that the sampler is told of a place. It holds nothing of race.
type Problem struct {
	Geography measure.Geography
	Seats     int
	Rules     rules.List
}

// Blind returns the problem of a place. It has votes, and the first plan, only if a rule needs them.
func Blind(g measure.Geography, seats int, list rules.List) Problem {
	all := g.Units
	g.Units = &district.Units{
		Population: all.Population, IDs: all.IDs, Counties: all.Counties, Incumbents: all.Incumbents,
		Graph: all.Graph, Shapes: all.Shapes,
		List: lists.Map(all.List, func(u district.Unit) district.Unit {
			return district.Unit{Population: u.Population}
		}),
	}
	if list.Need(rules.Votes) {
		g.Units.Votes = all.Votes
	}
	if !list.Need(rules.Reference) {
		g.Reference = nil
	}
	return Problem{g, seats, list}
}

// Under states the problem for package redraw, with these rules in place of its own.
func (p Problem) Under(list rules.List) redraw.Problem {
	units := p.Geography.Units
	problem := redraw.Problem{
		Population: lists.Map(units.List, func(u district.Unit) float64 { return u.Population }),
		Edges:      lists.Map(units.Graph.Edges, func(e [2]int32) [2]int { return [2]int{int(e[0]), int(e[1])} }),
		County:     measure.Ints(units.Counties), Seats: p.Seats,
		Tolerance: list.Only(rules.Tolerance)[0].Limit, MaxCountySplits: AtMost(list.Count(rules.CountySplits)),
	}
	problem.Demands = list.Demands(p.Geography, p.Seats)
	problem.LooseSplits = slices.ContainsFunc(list.Only(rules.CountySplits), rules.IsLoose)
	return problem
}

// AtMost returns no limit for nil.
func AtMost(limit *int) redraw.Limit {
	if limit == nil {
		return redraw.Limit{}
	}
	return redraw.AtMost(*limit)
}

// Check returns what plainly rules out every plan, or nil. The units must have people and neighbours.
func (p Problem) Check(keepCounties bool) *note.Obstacle {
	units := p.Geography.Units
	if pieces := measure.GraphPieces(units); len(pieces) > 1 {
		return &note.Obstacle{
			Reason: fmt.Sprintf("the units are in %d pieces with no neighbours between them, so no plan can be drawn. "+
				"Cut off from the rest: %s", len(pieces), measure.NamePieces(units, pieces[1:])),
			Advice:  "Give ingest --join, with a table of the pairs of units to treat as neighbours",
			Setting: "join",
		}
	}
	if units.Counties == nil && (keepCounties || p.Rules.Count(rules.CountySplits) != nil) {
		return &note.Obstacle{
			Reason: "the units' counties are not known", Setting: rules.CountySplits,
			Advice: "--keep-counties and --max-county-splits need each unit's county: give the units a county column, or GEOIDs",
		}
	}
	if obstacle := p.Rules.Check(units, p.Seats); obstacle != nil {
		return obstacle
	}
	problem := p.Under(p.Rules.Only(rules.Tolerance, rules.CountySplits))
	err := problem.Check()
	if large, ok := errors.AsType[*redraw.LargeUnitError](err); ok {
		return &note.Obstacle{
			Reason: fmt.Sprintf("no plan exists: the unit %s has %s people, and a district may have %s",
				measure.UnitID(units, large.Unit), words.Number(large.Population), words.AtMostPeople(large.Most)),
			Advice: fmt.Sprintf("Use smaller units, fewer seats, or a --tolerance of at least %.10g%%",
				math.Ceil(large.Tolerance*1e4)/100),
			Setting: rules.Tolerance,
		}
	} else if miss := MissOf(err); miss != nil {
		return &miss.Obstacle
	} else if err != nil {
		return &note.Obstacle{Reason: err.Error()}
	}
	return nil
}

// Miss is the result of a step that met no plan under the rules. Its Setting is the rule that was missed.
type Miss struct {
	note.Obstacle
	// Nearest says how near the step came. It is "" if no plan exists.
	Nearest string
}

// Missed names the first rule that the nearest plan breaks.
func Missed(list rules.List, nearest *measure.Plan) *Miss {
	r := lists.First(list, func(r rules.Rule) bool { return !(rules.List{r}).MetBy(nearest) })
	m := &Miss{
		Nearest: "the rules ask for " + rules.Words(r) + ", and the nearest plan had " + rules.Has(r, nearest),
	}
	m.Reason = "no plan was found that meets the rules, though one may exist: " + m.Nearest
	m.Setting, m.Advice = r.Name, "Try a looser --"+r.Name
	if r.Name == rules.Incumbents || r.Name == rules.MatchParty || r.Name == rules.MatchSafety {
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
