package snk

import (
	"fmt"
	"math"
)

// Curve is a function f with f(c+x) − f(c) = f(c) − f(c−x) about its centre c,
// convex on one side of c and concave on the other. It may rise, fall or do
// both, and c may lie outside the bounds of a problem. [Check] tests a curve
// for these properties.
type Curve interface {
	// Value returns f(x).
	Value(x float64) float64
	// Slope returns f′(x).
	Slope(x float64) float64
	// Center returns c, the point about which the curve is symmetric.
	Center() float64
}

// Probit is the curve Φ(Beta·x − Beta0), where Φ is the standard normal
// distribution function. Both fields may be any finite number: the curve falls
// if Beta is negative and is flat if Beta is zero.
type Probit struct{ Beta, Beta0 float64 }

// Value returns Φ(Beta·x − Beta0).
func (p Probit) Value(x float64) float64 {
	return 0.5 * math.Erfc((p.Beta0-p.Beta*x)*(1/math.Sqrt2))
}

// Slope returns the derivative of Value.
func (p Probit) Slope(x float64) float64 {
	z := p.Beta*x - p.Beta0
	return p.Beta * math.Exp(-z*z/2) * (1 / (math.Sqrt2 * math.SqrtPi))
}

// Center returns Beta0/Beta, or 0 for a flat curve.
func (p Probit) Center() float64 { return center(p.Beta, p.Beta0) }

// Logit is the curve 1/(1 + exp(Beta0 − Beta·x)), with fields as for [Probit].
type Logit struct{ Beta, Beta0 float64 }

// Value returns 1/(1 + exp(Beta0 − Beta·x)).
func (l Logit) Value(x float64) float64 { return 1 / (1 + math.Exp(l.Beta0-l.Beta*x)) }

// Slope returns the derivative of Value.
func (l Logit) Slope(x float64) float64 {
	e := math.Exp(-math.Abs(l.Beta*x - l.Beta0))
	return l.Beta * e / ((1 + e) * (1 + e))
}

// Center returns Beta0/Beta, or 0 for a flat curve.
func (l Logit) Center() float64 { return center(l.Beta, l.Beta0) }

// Cauchit is the curve ½ + arctan(Beta·x − Beta0)/π, with fields as for [Probit].
type Cauchit struct{ Beta, Beta0 float64 }

// Value returns ½ + arctan(Beta·x − Beta0)/π.
func (c Cauchit) Value(x float64) float64 {
	return math.Atan2(1, c.Beta0-c.Beta*x) / math.Pi // no cancellation in the lower tail
}

// Slope returns the derivative of Value.
func (c Cauchit) Slope(x float64) float64 {
	z := c.Beta*x - c.Beta0
	return c.Beta / (math.Pi * (1 + z*z))
}

// Center returns Beta0/Beta, or 0 for a flat curve.
func (c Cauchit) Center() float64 { return center(c.Beta, c.Beta0) }

func center(beta, beta0 float64) float64 {
	if beta == 0 {
		return 0
	}
	return beta0 / beta
}

// NewCurve returns the curve of the link named "probit", "logit" or "cauchit".
func NewCurve(link string, beta, beta0 float64) (Curve, error) {
	if !finite(beta) || !finite(beta0) {
		return nil, fmt.Errorf("beta and beta0 must be finite, not %v and %v", beta, beta0)
	}
	switch link {
	case "probit":
		return Probit{beta, beta0}, nil
	case "logit":
		return Logit{beta, beta0}, nil
	case "cauchit":
		return Cauchit{beta, beta0}, nil
	}
	return nil, fmt.Errorf("link must be probit, logit or cauchit, not %q", link)
}

func finite(x float64) bool { return x-x == 0 }
