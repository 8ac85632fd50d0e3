package verify

import (
	"errors"
	"math"
	"reflect"
	"slices"
)

// Claim is the problem that a ceiling is said to be for. A sound proof for an easier problem says nothing of it.
type Claim struct {
	State string
	// Of the Rules, a certificate uses the seats, the tolerance, MaxCutEdges and the curve.
	Rules
	// Held and Majority are as a [Certificate]'s.
	Held     []string
	Majority bool
}

// Match returns an error unless a certificate is for this very claim.
func (claim *Claim) Match(c *Certificate) error {
	var limit *int
	if c.Compact != nil {
		limit = &c.Compact.MaxCutEdges
	}
	sameCurve := c.Link == claim.Link && c.Beta == claim.Beta &&
		math.Abs(c.Beta0-claim.Beta0) <= rounding*max(1, math.Abs(claim.Beta0)) &&
		slices.Equal(c.Terms, claim.Terms) && slices.Equal(c.Held, claim.Held) &&
		reflect.DeepEqual(c.Party, claim.Party)
	switch {
	case c.State != claim.State || c.Seats != claim.Seats || c.Tolerance != claim.Tolerance:
		return errors.New("it is for another state, number of seats or tolerance")
	case c.Majority != claim.Majority:
		return errors.New("it bounds another figure")
	case !reflect.DeepEqual(limit, claim.MaxCutEdges):
		return errors.New("it is for another limit on cut edges")
	case !c.Majority && !sameCurve:
		return errors.New("it is for another curve")
	}
	return nil
}
