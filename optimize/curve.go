package optimize

import (
	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/optimize/snk"
)

const curveSteps = 100

func (a *analysis) meanCovariates() []float64 {
	var means []float64
	for _, c := range a.model.Covariates {
		means = append(means, c.Mean)
	}
	return means
}

// sampleCurve gives the report what it needs to draw the model at these covariates.
func (a *analysis) sampleCurve(covariates []float64) ([]CurvePoint, []Tangent) {
	curves := make([]snk.Curve, len(a.curves))
	for i, c := range a.curves {
		curves[i] = c.curve(covariates)
	}
	var points []CurvePoint
	chance := make(series, len(curves))
	for step := range curveSteps + 1 {
		share := float64(step) / curveSteps
		for i, curve := range curves {
			chance[i] = curve.Value(share)
		}
		points = append(points, CurvePoint{share, chance[0], chance.interval()})
	}

	authors := calibrate.Published()[0]
	theirs := coefficientsOf(authors).curve(nil)
	tangents := appendTangent(nil, authors.Name, theirs)
	if curves[0] != theirs && a.model.Beta > 0 {
		tangents = appendTangent(tangents, "", curves[0])
	}
	return points, tangents
}

func appendTangent(tangents []Tangent, name string, curve snk.Curve) []Tangent {
	share, err := snk.Tangent(curve, 0)
	if err != nil || share <= 0 || share > 1 {
		return tangents
	}
	t := Tangent{Model: name, Share: share, Chance: curve.Value(share)}
	for step := range curveSteps + 1 {
		t.Curve = append(t.Curve, curve.Value(float64(step)/curveSteps))
	}
	return append(tangents, t)
}
