package calibrate

import (
	"fmt"
	"math"
)

// link is a distribution F that is symmetric about zero, with density f.
type link func(z float64) terms

// terms is what a fit needs of a link at z, each computed directly, since
// F(z) and 1 − F(z) underflow in the tails.
type terms struct {
	logF   float64
	lower  float64 // f/F
	upper  float64 // f/(1 − F)
	growth float64 // f′/f
}

func findLink(name string) (link, error) {
	switch name {
	case "probit":
		return probit, nil
	case "logit":
		return logit, nil
	case "cauchit":
		return cauchit, nil
	}
	return nil, fmt.Errorf("--link must be probit, logit or cauchit, not %q", name)
}

func (l link) chance(z float64) float64 { return math.Exp(l(z).logF) }

// quantile inverts chance, for a p between ½ and 0.99.
func (l link) quantile(p float64) float64 {
	lo, hi := 0.0, 64.0
	for range 60 {
		if mid := (lo + hi) / 2; l.chance(mid) < p {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

func probit(z float64) terms {
	const logRoot2Pi = 0.918938533204672741780329736406
	x := math.Abs(z)
	logDensity := -x*x/2 - logRoot2Pi
	density := math.Exp(logDensity)
	if x < 30 {
		tail := 0.5 * math.Erfc(x*(1/math.Sqrt2))
		if z < 0 {
			return terms{math.Log(tail), density / tail, density / (1 - tail), -z}
		}
		return terms{math.Log(1 - tail), density / (1 - tail), density / tail, -z}
	}
	hazard := x // Laplace's continued fraction for φ(x)/Φ(−x)
	for k := 12.0; k > 0; k-- {
		hazard = x + k/hazard
	}
	if z < 0 {
		return terms{logDensity - math.Log(hazard), hazard, density, -z}
	}
	return terms{0, density, hazard, -z}
}

func logit(z float64) terms {
	e := math.Exp(-math.Abs(z))
	small, large := e/(1+e), 1/(1+e)
	if z < 0 {
		return terms{z - math.Log1p(e), large, small, large - small}
	}
	return terms{-math.Log1p(e), small, large, small - large}
}

func cauchit(z float64) terms {
	density := 1 / (math.Pi * (1 + z*z))
	below, above := math.Atan2(1, -z)/math.Pi, math.Atan2(1, z)/math.Pi
	return terms{math.Log(below), density / below, density / above, -2 * z / (1 + z*z)}
}
