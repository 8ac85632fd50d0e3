package calibrate

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// Candidate is one curve of those that the covariate "auto", or [Best], compares.
type Candidate struct {
	// Term is what the curve adds: "deep-south", "south", "margin", or "" for nothing. It is
	// "two-stage" for that curve.
	Term string `json:"term"`
	// LogLoss is the mean over districts, each state being predicted from a fit to
	// the others. Lower is better. If it is nil, Reason says why.
	LogLoss *float64 `json:"log_loss"`
	Reason  string   `json:"reason,omitempty"`
	Chosen  bool     `json:"chosen"`
}

// choose adds each candidate's term to the given ones in turn, and keeps the
// curve with the least held-out loss. A tie goes to the earlier candidate.
func choose(ctx context.Context, data *district.Data, opts Options, given []Covariate) (*trial, error) {
	base, err := fitTerms(ctx, data, opts, given)
	if err != nil {
		return nil, err
	}
	if opts.FirstPlan {
		data = withFirstPlans(*data)
	}
	best := base
	candidates, chosen := []Candidate{best.candidate("")}, 0
	consider := func(name string, t *trial, reason string) {
		c, least := Candidate{Term: name, Reason: reason}, candidates[chosen].LogLoss
		if t != nil {
			c = t.candidate(name)
		}
		if c.LogLoss != nil && least != nil && *c.LogLoss < *least {
			best, chosen = t, len(candidates)
		}
		candidates = append(candidates, c)
	}
	terms := []Covariate{{Name: usa.DeepSouth}, {Name: usa.South}, margin}
	for _, term := range terms {
		if !slices.Contains(given, term) {
			t, reason := base.with(ctx, data, opts, term)
			consider(term.Name, t, reason)
		}
	}
	if opts.Curve == Best {
		t, reason := tryStages(ctx, data, opts, given)
		consider(TwoStage, t, reason)
	}
	candidates[chosen].Chosen = true
	best.Candidates = candidates
	if candidates[chosen].LogLoss == nil {
		best.warn("No covariate was chosen, since history cannot be fitted with each state held out in turn.")
	}
	best.note(passedOver(data, opts)...)
	return best, ctx.Err()
}

// withFirstPlans keeps the first plan, and of the others the districts in a state that has units and no plan yet.
func withFirstPlans(data district.Data) *district.Data {
	data.Plans = slices.Clone(data.Plans)
	open := lists.Map(data.Units, func(u district.Units) string { return u.State })
	for i := range data.Plans {
		plan := &data.Plans[i]
		if i > 0 {
			plan.Districts = lists.Filter(plan.Districts, func(d district.District) bool {
				return slices.Contains(open, d.State)
			})
		}
		for _, d := range plan.Districts {
			open = slices.DeleteFunc(open, func(state string) bool { return state == d.State })
		}
	}
	return &data
}

// passedOver names what kept a curve from being tried, although some units have votes.
func passedOver(data *district.Data, opts Options) (notes note.List) {
	lacking := lists.Filter(data.Units, func(u district.Units) bool { return u.Votes == nil })
	if len(lacking) == len(data.Units) {
		return nil
	}
	if lacking != nil {
		states := lists.Map(lacking, func(u district.Units) string { return u.State })
		notes.Add(district.AboutCurve, "The units of %s have no party votes, so no curve that uses them was tried "+
			"in any state.", words.List(states, 12)).Altering("votes")
		return notes
	}
	for _, plan := range data.Plans {
		if lists.Without(plan.Districts, hasMargin) != nil {
			notes.Add(district.AboutCurve, "has no party votes, so no curve that uses them was tried.").
				Of(plan.Name).Altering("curve")
		}
	}
	for _, e := range data.Ensembles {
		if !e.HasMargins && opts.Curve == Best {
			notes.Add(district.AboutCurve,
				"The ensemble %q has no party votes, so the two-stage curve was not tried.",
				e.Name).Altering("curve")
		}
	}
	return notes
}

// with returns the fit with one more term, or why there is none.
func (t *trial) with(ctx context.Context, data *district.Data, opts Options, term Covariate) (*trial, string) {
	switch {
	case !term.FromVotes && !divides(term.Name, t.States):
		return nil, "it is the same in every fitted state"
	case !term.FromVotes:
	case !slices.ContainsFunc(data.History, hasMargin):
		return nil, cmp.Or(data.Contest.Unusable, "history has no party votes")
	case len(data.Units) == 0:
		return nil, "there are no units with party votes"
	case lackOfVotes(data) != "":
		return nil, lackOfVotes(data)
	}
	wider, err := fitTerms(ctx, data, opts, append(slices.Clone(t.Covariates), term))
	if err != nil {
		return nil, err.Error()
	}
	return wider, ""
}

// tryStages returns the two-stage curve, or why it cannot serve.
func tryStages(ctx context.Context, data *district.Data, opts Options, given []Covariate) (*trial, string) {
	if why := againstStages(opts.Link, len(given)); why != "" {
		return nil, "it " + why
	}
	if lack := cmp.Or(lackOfVotes(data), lackBesidePlans(data)); lack != "" {
		return nil, lack
	}
	t, err := fitStages(ctx, data, opts)
	if err != nil {
		return nil, err.Error()
	}
	return t, ""
}

// adviseOfStages points to the two-stage curve, if the history has all that it needs.
func (t *trial) adviseOfStages() {
	lacksVotes := func(d *district.District) bool { return !hasMargin(*d) }
	if slices.ContainsFunc(t.sample.districts, isDemocratic) && !slices.ContainsFunc(t.sample.districts, lacksVotes) {
		t.note(district.Note{
			Kind: district.AboutParty, Setting: "curve",
			Fact:   "The curve ignores which party wins a seat, so it can run high where Republicans lead.",
			Advice: "With party votes, --curve best also tries one that does not.",
		})
	}
}

func hasMargin(d district.District) bool {
	_, has := d.Margin()
	return has
}

// lackOfVotes says why the margin could not score all that is analysed, or is "".
func lackOfVotes(data *district.Data) string {
	for _, units := range data.Units {
		if units.Votes == nil {
			return cmp.Or(units.Contest.Unusable, fmt.Sprintf("the units of %s have no party votes", units.State))
		}
	}
	for _, plan := range data.Plans {
		if lists.Without(plan.Districts, hasMargin) != nil {
			return cmp.Or(plan.Contest.Unusable, fmt.Sprintf("the plan %q has no party votes", plan.Name))
		}
	}
	return ""
}

// lackBesidePlans is lackOfVotes for what else is scored, where a covariate can take the state's value.
func lackBesidePlans(data *district.Data) string {
	for _, e := range data.Ensembles {
		if !e.HasMargins {
			return cmp.Or(e.Contest.Unusable, fmt.Sprintf("the ensemble %q has no party votes", e.Name))
		}
	}
	for _, d := range data.History {
		if len(data.Plans) == 0 && d.Year == data.History[len(data.History)-1].Year && !hasMargin(d) {
			return cmp.Or(data.Contest.Unusable, "history has no party votes for "+d.String())
		}
	}
	return ""
}

func (t *trial) candidate(term string) Candidate {
	if t.heldOut == nil {
		return Candidate{Term: term, Reason: "it cannot be fitted with each state held out"}
	}
	all := func(string) bool { return true }
	return Candidate{Term: term, LogLoss: new(t.predicted(all).LogLoss)}
}
