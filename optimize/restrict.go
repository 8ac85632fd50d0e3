package optimize

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/internal/restrict"
	"github.com/seatbound/seatbound/optimize/snk"
)

// describe returns the rules in words, or "" if there are none.
func (r Restrictions) describe() string {
	var rules []string
	if len(r.Keep) > 0 {
		rules = append(rules, "keep district "+words.List(r.Keep, len(r.Keep)))
	}
	for _, l := range r.Limits {
		rules = append(rules, fmt.Sprintf("district %s between %s and %s",
			l.District, words.Percent(l.Min), words.Percent(l.Max)))
	}
	if r.RequireCount > 0 {
		rules = append(rules, fmt.Sprintf("%s of at least %s", words.Count(r.RequireCount, "district"),
			words.Percent(r.RequireShare)))
	}
	if r.MaxMove != nil {
		points := strings.TrimSuffix(words.FinePercent(*r.MaxMove), "%")
		rules = append(rules, "no share moves by more than "+words.Amount(points, "point"))
	}
	return strings.Join(rules, "; ")
}

// isNamed reports whether "7", "07" or "AL-7" means d.
func isNamed(d district.District, name string) bool {
	name = strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(name)), d.State+"-")
	return name == d.Name || strings.TrimLeft(name, "0") == d.Name
}

func hasDistrict(p district.Plan, name string) bool {
	return slices.ContainsFunc(p.Districts, func(d district.District) bool { return isNamed(d, name) })
}

// check makes sure that the restrictions can apply, and that each name means a district
// in just one state, and in all its plans.
func (r Restrictions) check(places []*place.Place, model *calibrate.Model) error {
	if r.describe() != "" && model.Party != nil {
		return errors.New("--keep, --limit, --require and --max-move move Black shares and say nothing of votes, " +
			"so the two-stage curve cannot score the result: calibrate with --curve one-stage")
	}
	if r.describe() != "" && !slices.ContainsFunc(places, func(at *place.Place) bool { return len(at.Plans) > 0 }) {
		return errors.New("--keep, --limit, --require and --max-move need a scored plan")
	}
	names := slices.Clone(r.Keep)
	for _, l := range r.Limits {
		names = append(names, l.District)
	}
	for _, name := range names {
		var found []string
		for _, at := range places {
			has := func(p district.Plan) bool { return hasDistrict(p, name) }
			if !slices.ContainsFunc(at.Plans, has) {
				continue
			}
			if others := lists.Without(slices.Concat(at.Plans, at.Later), has); others != nil {
				return fmt.Errorf("the plan %q has no district %s", others[0].Name, name)
			}
			found = append(found, at.State)
		}
		if len(found) == 0 {
			return fmt.Errorf("no scored plan has a district %s", name)
		} else if len(found) > 1 {
			return fmt.Errorf("several states have a district %s: write it as %s-%[1]s, or choose one with --states",
				name, found[0])
		}
	}
	return nil
}

// checkRestricted fails if restrictions were asked for and no plan can meet them.
func checkRestricted(states []State) error {
	var reasons []string
	for _, st := range states {
		for _, plan := range st.Plans {
			if r := plan.Restricted; r != nil && r.Value != nil {
				return nil
			} else if r != nil {
				reasons = append(reasons, fmt.Sprintf("%s, plan %q: %s", st.State, plan.Name, r.Reason))
			}
		}
	}
	if reasons == nil {
		return nil
	}
	return fmt.Errorf("the restrictions are %w:\n%s", snk.ErrInfeasible, strings.Join(reasons, "\n"))
}

// within drops the rules that name districts of other states.
func (r Restrictions) within(plans []district.Plan) Restrictions {
	elsewhere := func(name string) bool {
		return !slices.ContainsFunc(plans, func(p district.Plan) bool { return hasDistrict(p, name) })
	}
	r.Keep = slices.DeleteFunc(slices.Clone(r.Keep), elsewhere)
	r.Limits = slices.DeleteFunc(slices.Clone(r.Limits), func(l Limit) bool { return elsewhere(l.District) })
	return r
}

// applyTo returns the best that can be made of each plan. Each is nil if there are no restrictions.
func (r Restrictions) applyTo(
	ctx context.Context, plans []district.Plan, l *curve.Local, b bounds,
) ([]*Restricted, error) {
	restricted := make([]*Restricted, len(plans))
	if r.describe() == "" {
		return restricted, nil
	}
	defer progress.Start(ctx, "searching under the restrictions", 0).Done()
	for i, plan := range plans {
		var err error
		if restricted[i], err = r.apply(ctx, plan.Districts, l, b); err != nil {
			return nil, err
		}
	}
	return restricted, nil
}

func (r Restrictions) apply(
	ctx context.Context, districts []district.District, l *curve.Local, b bounds,
) (*Restricted, error) {
	problem, reason := r.problem(districts, b.min, b.max)
	if reason != "" {
		return &Restricted{Rules: r.describe(), Shares: []float64{}, Reason: reason}, nil
	}
	fitted, required := l.Draws[0], restrict.Requirement{Count: r.RequireCount, Share: r.RequireShare}
	offsets := l.Rows(districts).Offsets()
	best, reason, err := required.Solve(ctx, fitted.ForKnapsack(l.Values), problem, offsets, fitted.Rises())
	if best == nil {
		return &Restricted{Rules: r.describe(), Shares: []float64{}, Reason: reason}, err
	}
	return &Restricted{
		Rules: r.describe(), Value: &best.Value, UpperBound: &best.Bound, Closed: best.Closed, Shares: best.X,
	}, nil
}

// problem applies every rule but the required count, or says why that cannot be done.
func (r Restrictions) problem(districts []district.District, lo, hi float64) (snk.Unequal, string) {
	p := snk.Unequal{Mean: place.StatewideShare(districts), Gap: r.Gap, MaxNodes: r.MaxNodes}
	for i, weight := range place.Weights(districts) {
		d, item := districts[i], snk.Item{Min: lo, Max: hi, Weight: weight}
		limited := false
		for _, l := range r.Limits {
			if isNamed(d, l.District) && limited {
				item.Min, item.Max = max(item.Min, l.Min), min(item.Max, l.Max)
			} else if isNamed(d, l.District) {
				item.Min, item.Max, limited = l.Min, l.Max, true
			}
		}
		if item.Min > item.Max {
			return p, fmt.Sprintf("the limits on district %s contradict each other", d.Name)
		}
		move := r.MaxMove
		if slices.ContainsFunc(r.Keep, func(name string) bool { return isNamed(d, name) }) {
			move = new(0.0)
			if !limited {
				item.Min, item.Max = 0, 1
			}
		}
		if move != nil && (d.Share+*move < item.Min || d.Share-*move > item.Max) {
			return p, fmt.Sprintf("district %s, at %s, may not move far enough to lie between %s and %s",
				d.Name, words.Percent(d.Share), words.Percent(item.Min), words.Percent(item.Max))
		} else if move != nil {
			item.Min, item.Max = max(item.Min, d.Share-*move), min(item.Max, d.Share+*move)
		}
		p.Items = append(p.Items, item)
	}
	return p, ""
}
