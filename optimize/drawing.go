package optimize

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/internal/prove"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// needingGraph names a flag that needs the units' neighbours, or is "".
func needingGraph(o Options) string {
	switch {
	case o.Sample.wanted():
		return "--sample"
	case o.Search:
		return "--search"
	case o.MaxCutEdges != nil && *o.MaxCutEdges != NoLimit:
		return "--max-cut-edges"
	case o.LikePlan:
		return "--like-plan"
	}
	return ""
}

// checkGeography refuses options that no analysed state has the data for.
func checkGeography(places []*place.Place, opts Options) error {
	anyUnits := slices.ContainsFunc(places, func(p *place.Place) bool { return p.Units != nil })
	switch flag := needingGraph(opts); {
	case flag == "" && opts.Objective == MostMajority && !anyUnits:
		return errors.New("--objective majority needs the state's precincts, blocks or counties: give --units")
	case flag == "":
	case !anyUnits:
		return fmt.Errorf("%s needs the state's precincts, blocks or counties, and their neighbours: "+
			"give --units, with --shapes or --graph unless that file holds polygons", flag)
	case !slices.ContainsFunc(places, (*place.Place).HasGraph):
		return fmt.Errorf("%s needs the units' neighbours, and none are stored: "+
			"run `seatbound ingest` again, with --shapes or --graph unless the units' file holds polygons", flag)
	}
	return nil
}

// board is a place, ready to draw plans on.
type board struct {
	*place.Place
	ground   measure.Geography
	outlines *measure.Outlines // nil without shapes
}

// problem is what the sampler and the search are told of a state. It holds
// nothing of race, and nothing of votes unless a rule is about them.
func (b board) problem(list rules.List, keepCounties bool) (redraw.Problem, error) {
	p, units, splits := b.Place, b.Units, list.Count(rules.CountySplits)
	switch pieces := graphPieces(units); {
	case units.Population == 0 || p.Tolerance.Limit >= 1:
		return redraw.Problem{}, fmt.Errorf("no plan can be drawn: %w", prove.Check(p))
	case len(pieces) > 1:
		return redraw.Problem{}, fmt.Errorf("the units are in %d pieces with no neighbours between them, "+
			"so no plan can be drawn. Cut off from the rest: %s. "+
			"Give ingest --join, with a table of the pairs of units to treat as neighbours",
			len(pieces), measure.NamePieces(units, pieces[1:]))
	case (splits != nil || keepCounties) && units.Counties == nil:
		return redraw.Problem{}, errors.New("--keep-counties and --max-county-splits need each unit's county: " +
			"give the units a county column, or GEOIDs")
	}
	problem := redraw.Problem{
		County: measure.Ints(units.Counties), Seats: p.Seats,
		Tolerance: p.Tolerance.Limit, MaxCountySplits: atMost(splits),
	}
	for _, u := range units.List {
		problem.Population = append(problem.Population, u.Population)
	}
	for _, edge := range units.Graph.Edges {
		problem.Edges = append(problem.Edges, [2]int{int(edge[0]), int(edge[1])})
	}
	for _, r := range list {
		problem.LooseSplits = problem.LooseSplits || r.Name == rules.CountySplits && rules.IsLoose(r)
		for _, d := range demandsOf(r, b.ground, b.outlines, p.Seats) {
			d.Loose = rules.IsLoose(r)
			problem.Demands = append(problem.Demands, d)
		}
	}
	return problem, checkPossible(p, list)
}

func atMost(limit *int) redraw.Limit {
	if limit == nil {
		return redraw.Limit{}
	}
	return redraw.AtMost(*limit)
}

// failure is why no plan was drawn, and what would help. Neither ends in a full stop.
type failure struct{ reason, advice string }

// unitSums returns what the curve needs to know of each unit.
func unitSums(units *district.Units, l *curve.Local) []curve.Sums {
	all, of := make([]curve.Sums, len(units.List)), l.UnitSums(units)
	for u := range all {
		all[u] = of(u)
	}
	return all
}

// explain words an error of package redraw with the units' identifiers, and adds what would help.
func explain(err error, units *district.Units) error {
	if large, ok := errors.AsType[*redraw.LargeUnitError](err); ok {
		return fmt.Errorf("no plan exists: the unit %s has %s people, and a district may have %s. "+
			"Use smaller units, fewer seats, or a --tolerance of at least %.10g%%",
			measure.UnitID(units, large.Unit), words.Number(large.Population),
			words.AtMostPeople(large.Most), math.Ceil(large.Tolerance*1e4)/100)
	}
	if advice := adviceOnLimit(err); advice != "" {
		return fmt.Errorf("%w. %s", err, advice)
	}
	return err
}

// adviceOnLimit is "" unless the error is that of a limit which was not met.
func adviceOnLimit(err error) string {
	const splits = "Try a higher --max-county-splits"
	if _, ok := errors.AsType[*redraw.CountySplitsError](err); ok {
		return splits
	}
	missed, ok := errors.AsType[*redraw.NotFoundError](err)
	switch {
	case !ok:
		return ""
	case missed.Rule == redraw.RuleCountySplits:
		return splits
	case missed.Rule == redraw.RuleCutEdges:
		return "Try a higher --max-cut-edges, or more --effort"
	}
	return "Try smaller units, or a wider --tolerance"
}
