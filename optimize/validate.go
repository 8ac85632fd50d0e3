package optimize

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/snk"
)

func isShare(x float64) bool { return x >= 0 && x <= 1 }

// checkBounds names the constraint that a pair of bounds breaks.
func checkBounds(lo, hi float64) error {
	if !isShare(lo) || !isShare(hi) {
		return fmt.Errorf("min and max must be shares from 0 to 1, not %v and %v", lo, hi)
	}
	if lo > hi {
		a, b := words.Percents(lo, hi)
		return fmt.Errorf("%w: min %s is above max %s", snk.ErrInfeasible, a, b)
	}
	return nil
}

// Validate reports what is wrong with the options, without looking at data.
// Bounds that contradict each other wrap [snk.ErrInfeasible].
func (o Options) Validate() error {
	r := o.Restrictions
	_, err := usa.Expand(o.States)
	switch {
	case err != nil:
		return fmt.Errorf("--states: %w", err)
	case o.Bounds != "" && o.Bounds != boundsObserved && o.Bounds != boundsUnits:
		return fmt.Errorf("--bounds must be observed or units, not %q", o.Bounds)
	case o.Seats < 0 || o.Seats > maxSeats:
		return fmt.Errorf("--seats must be from 1 to %d, not %d", maxSeats, o.Seats)
	case o.Tolerance != nil && !(*o.Tolerance >= 0 && *o.Tolerance < 1):
		return fmt.Errorf("--tolerance must be at least 0 and below 1, not %v", *o.Tolerance)
	case o.Draws < 0 || o.Draws == 1 || o.Draws > maxDraws:
		return fmt.Errorf("--draws must be 0, or from 2 to %d, not %d", maxDraws, o.Draws)
	case r.MaxMove != nil && !isShare(*r.MaxMove), !isShare(r.RequireShare), r.RequireCount < 0:
		return errors.New("--max-move and --require take shares from 0 to 1, and a count that is not negative")
	case !(r.Gap >= 0) || r.MaxNodes < 0:
		return errors.New("--gap and --max-nodes must not be negative")
	}
	for _, limit := range r.Limits {
		if err := checkBounds(limit.Min, limit.Max); err != nil {
			return fmt.Errorf("--limit %s: %w", limit.District, err)
		}
	}
	return cmp.Or(o.validateDrawing(), checkBounds(o.Min, o.Max))
}

func (o Options) validateDrawing() error {
	s := o.Sample
	s.Auto = s.Auto || o.Assess != nil && !o.Assess.NoSample && s.Plans == 0
	switch {
	case s.Plans < 0 || s.Plans > maxSample:
		return fmt.Errorf("--sample must be from 0 to %s, not %d", words.Number(maxSample), s.Plans)
	case s.Sampler != "" && s.Sampler != ReCom && s.Sampler != MergeSplit:
		return fmt.Errorf("--sampler must be %s or %s, not %q", ReCom, MergeSplit, s.Sampler)
	case s.Chains < 0 || s.Chains > maxChains:
		return fmt.Errorf("--chains must be from 1 to %d, not %d", maxChains, s.Chains)
	case s.Auto && (s.Chains == 1 || s.Plans > 0):
		return errors.New("--sample auto chooses the number of plans by comparing chains, and needs at least two")
	case s.Save < 0 || s.Save > min(s.sampling(0).Plans, maxSaved):
		return fmt.Errorf("--save-plans must be at most --sample, and at most %s, not %d",
			words.Number(maxSaved), s.Save)
	case o.Objective != "" && o.Objective != MostExpected && o.Objective != MostMajority:
		return fmt.Errorf("--objective must be %s or %s, not %q", MostExpected, MostMajority, o.Objective)
	case !(o.Effort >= 0 && o.Effort <= maxEffort):
		return fmt.Errorf("--effort must be above 0 and at most %s, not %v", words.Number(maxEffort), o.Effort)
	case o.MatchParty && !s.wanted():
		return errors.New("--match-party needs --sample")
	case o.MatchSafety && !s.wanted():
		return errors.New("--match-safety needs --sample")
	}
	for _, p := range o.PartySeats {
		if p.Party != rules.Democratic && p.Party != rules.Republican || p.Count < 0 || !(p.Share >= 0 && p.Share < 1) {
			return errors.New("--party-seats takes dem or rep, a count, and perhaps a share below 100%, as in dem:2:55%")
		}
	}
	return errors.Join(lists.Map(o.givenRules(), rules.Validate)...)
}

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
