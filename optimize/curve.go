package optimize

import (
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/stats"
	"github.com/seatbound/seatbound/optimize/snk"
)

const curveSteps = 100

// withCurves gives the report what it needs to draw the model. If the states' covariates
// differ, it is drawn at their fitted means.
func withCurves(s Solution, locals []*curve.Local) *Solution {
	first := locals[0]
	covariates, fitted := first.Values, first.Draws[0]
	differs := func(l *curve.Local) bool { return !slices.Equal(l.Values, first.Values) }
	s.CurveIsAverage = first.Model.Party == nil && slices.ContainsFunc(locals, differs)
	if s.CurveIsAverage {
		covariates = lists.Map(first.Model.Covariates, func(c calibrate.Covariate) float64 { return c.Mean })
	}
	curves := lists.Map(first.Draws, func(d curve.Draw) curve.Curve { return d.Holding(covariates, nil) })
	s.Curve = trace(curves, 1)
	if first.Model.Party != nil {
		s.TossUp, s.SafeRepublican = trace(curves, 0.5), trace(curves, 0)
	}

	authors := curve.Plain(calibrate.Published()[0])
	theirs, ours := authors.Draws[0].ForKnapsack(nil), fitted.ForKnapsack(covariates)
	s.Tangents = appendTangent(nil, authors.Model.Name, theirs)
	if ours != theirs && fitted.Rises() {
		s.Tangents = appendTangent(s.Tangents, "", ours)
	}
	return &s
}

// trace samples each draw's curve, where a Democrat has this chance to win. It must be 1 for one stage.
func trace(curves []curve.Curve, democratic float64) (points []CurvePoint) {
	chance := make(stats.Series, len(curves))
	for step := range curveSteps + 1 {
		share := float64(step) / curveSteps
		for i, c := range curves {
			chance[i] = c.Mix(democratic, c.AtShare(share))
		}
		points = append(points, CurvePoint{share, chance[0], chance.Interval()})
	}
	return points
}

func appendTangent(tangents []Tangent, name string, line snk.Curve) []Tangent {
	share, err := snk.Tangent(line, 0)
	if err != nil || share <= 0 || share > 1 {
		return tangents
	}
	t := Tangent{Model: name, Share: share, Chance: line.Value(share)}
	for step := range curveSteps + 1 {
		t.Curve = append(t.Curve, line.Value(float64(step)/curveSteps))
	}
	return append(tangents, t)
}
