package verify

import (
	"errors"
	"fmt"
	"math"

	"github.com/seatbound/seatbound/ingest/district"
)

// Huge terms would cancel and leave only rounding error, which proves nothing.
// So no part of the sum may be worth more than this many seats in a district.
const largest = 1e5

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// chance is NaN for a link that is not known.
func chance(link string, z float64) float64 {
	switch link {
	case "probit":
		return math.Erfc(-z/math.Sqrt2) / 2
	case "logit":
		return 1 / (1 + math.Exp(-z))
	case "cauchit":
		return 0.5 + math.Atan(z)/math.Pi
	}
	return math.NaN()
}

// legalSize checks the units' counts, and returns the range of a district's population.
func legalSize(units []district.Unit, seats int, tolerance float64) (least, most float64, err error) {
	var population float64
	for i, u := range units {
		if !finite(u.Population+u.VAP) || !(u.Population >= 0 && u.BVAP >= 0 && u.BVAP <= u.VAP) {
			return 0, 0, fmt.Errorf("unit %d has impossible counts: %v", i+1, u)
		}
		population += u.Population
	}
	if seats < 1 || population <= 0 || !finite(population) || !(tolerance >= 0 && tolerance < 1) {
		return 0, 0, errors.New("the seats and the population must be positive, and the tolerance in [0,1)")
	}
	ideal := population / float64(seats)
	return (1 - tolerance) * ideal, (1 + tolerance) * ideal, nil
}

// numerators returns each unit's w, such that a district's Black share and terms
// together come to beta·Σw/ΣVAP. Without terms, w is BVAP.
func numerators(units *district.Units, beta float64, terms []Term) ([]float64, error) {
	w := make([]float64, len(units.List))
	for i, u := range units.List {
		w[i] = u.BVAP
	}
	for _, term := range terms {
		counts, err := countsOf(units, term)
		if err != nil {
			return nil, err
		}
		for i, count := range counts {
			w[i] += term.Coefficient / beta * count
		}
	}
	return w, nil
}

func countsOf(units *district.Units, term Term) ([]float64, error) {
	var counts []float64
	switch term.Count {
	case district.Hispanic:
		counts = units.Hispanic
	case district.Margin:
		for _, votes := range units.Votes {
			counts = append(counts, votes.Dem-votes.Rep)
		}
	}
	if len(counts) != len(units.List) {
		return nil, fmt.Errorf("the units lack the counts for the term %q", term.Count)
	}
	return counts, nil
}

// premises checks what the proof assumes.
func (c *Certificate) premises(units *district.Units) error {
	open := len(c.Terms) > 0
	switch {
	case c.Majority && (open || c.Party != nil), open && c.Party != nil:
		return errors.New("a certificate has at most one of majority, terms and party")
	case !c.Majority && !finite(chance(c.Link, 0)):
		return fmt.Errorf("the link %q is unknown", c.Link)
	case !c.Majority && c.Party == nil && (c.Beta <= 0 || !finite(c.Beta) || !finite(c.Beta0)):
		return errors.New("the curve must rise")
	case len(c.Mu) == 0 || len(c.Cuts) != len(c.Mu)+1:
		return errors.New("there must be one mu for each cell between two cuts")
	case !open && (c.Cuts[0] != 0 || c.Cuts[len(c.Mu)] != 1):
		return errors.New("the cuts must run from 0 to 1")
	case open && c.Mu[0] != 0:
		return errors.New("the first cell has no lower end, so its mu must be 0")
	}
	for k, mu := range c.Mu {
		if !(c.Cuts[k] < c.Cuts[k+1]) {
			return fmt.Errorf("the cuts do not rise at cut %d", k)
		}
		if !(mu >= 0) {
			return fmt.Errorf("mu %d is negative", k)
		}
	}
	if c.Compact == nil {
		return nil
	}
	if err := checkGraph(units); err != nil {
		return err
	}
	edges, compact := len(units.Graph.Edges), c.Compact
	switch {
	case compact.MaxCutEdges < 0 || !(compact.Lambda >= 0 && compact.Lambda <= 1):
		return errors.New("the limit on cut edges must not be negative, and lambda must be in [0,1]")
	case compact.Lambda == 0:
		return nil
	case compact.KnotStep < 1 || compact.KnotStep > len(c.Mu) || len(compact.Y) != 2*edges*c.knots():
		return fmt.Errorf("y does not have a value at each knot for each of the %d edges", edges)
	}
	return nil
}

// checkGraph makes sure that each edge joins two units, and is listed once.
func checkGraph(units *district.Units) error {
	if units.Graph == nil {
		return errors.New("the units' neighbours are not known")
	}
	last := [2]int32{-1, -1}
	for e, edge := range units.Graph.Edges {
		rises := edge[0] > last[0] || edge[0] == last[0] && edge[1] > last[1]
		if !rises || edge[0] < 0 || edge[0] >= edge[1] || int(edge[1]) >= len(units.List) {
			return fmt.Errorf("edge %d is out of order, or does not join two units", e+1)
		}
		last = edge
	}
	return nil
}

// checkScale refuses a sum that floating point cannot be trusted with. That includes any count,
// point or price that is not finite. It returns a bound on the size of the planes' terms in any plan.
func (c *Certificate) checkScale(
	units []district.Unit, counts [][2]float64, planes []plane,
) (size float64, err error) {
	if !(math.Abs(c.Theta) <= largest) {
		return 0, errors.New("theta is too large to check in floating point")
	}
	for j := range 2 {
		var count, vap, mostOfCount, mostOfVAP float64
		for i, u := range units {
			count += math.Abs(counts[i][j])
			vap += u.VAP
		}
		for k, p := range planes {
			ofCount, ofVAP := p.price[j]*count, p.price[j]*math.Abs(p.point[j])*vap
			if !(ofCount+ofVAP <= largest*float64(c.Seats)) {
				return 0, fmt.Errorf("the counts in cell %d are too large to check in floating point", k)
			}
			mostOfCount, mostOfVAP = max(mostOfCount, ofCount), max(mostOfVAP, ofVAP)
		}
		size += mostOfCount + mostOfVAP
	}
	return size, nil
}
