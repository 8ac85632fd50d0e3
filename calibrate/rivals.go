package calibrate

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
)

// Rival is a curve that could have been used in place of another.
type Rival struct {
	// Term is OneStage for the share alone, TwoStage, the covariate that is added, a published
	// curve's name, or that of the link or the bundled history with which the model's own form is fitted.
	Term string
	*Model
}

// Rivals fits every other curve that history allows, to the states and years of a model.
// The published curves of the winner's race follow. A model of opportunity has no rivals.
func Rivals(ctx context.Context, data *district.Data, m *Model) (rivals []Rival) {
	if m.Opportunity {
		return nil
	}
	opts := Options{Link: m.Link, States: m.States, Years: m.Years}
	add := func(term string, other *Model) {
		isAlike := func(m *Model) bool {
			return other.Link == m.Link && floats.EqualApprox(other.Coefficients(), m.Coefficients(), 1e-9)
		}
		isListed := slices.ContainsFunc(rivals, func(r Rival) bool { return isAlike(r.Model) })
		if !other.Opportunity && !isAlike(m) && !isListed {
			rivals = append(rivals, Rival{term, other})
		}
	}
	if t, err := fitStages(ctx, data, opts); err == nil && againstStages(m.Link, 0) == "" {
		add(TwoStage, t.Model)
	}
	if t, err := fitTerms(ctx, data, opts, nil); err == nil {
		add(OneStage, t.Model)
	}
	for _, term := range []Covariate{margin, {Name: usa.DeepSouth}, {Name: usa.South}, {Name: district.Hispanic}} {
		if t, err := fitTerms(ctx, data, opts, []Covariate{term}); err == nil {
			add(term.Name, t.Model)
		}
	}
	for _, link := range []string{"probit", "logit", "cauchit"} {
		if t, err := fitForm(ctx, data, Options{Link: link, States: m.States, Years: m.Years}, m); err == nil {
			add(link, t.Model)
		}
	}
	if other := refit(ctx, data, m); other != nil {
		add(string(other.Bundled), other)
	}
	for _, published := range Published() {
		add(published.Name, published)
	}
	return rivals
}

// fitForm fits a curve with the stages and the covariates of a model.
// Under a link that two stages cannot take, the party margin stands in for the first.
func fitForm(ctx context.Context, data *district.Data, opts Options, m *Model) (*trial, error) {
	switch {
	case m.Party != nil && againstStages(opts.Link, 0) != "":
		return fitTerms(ctx, data, opts, []Covariate{margin})
	case m.Party != nil:
		return fitStages(ctx, data, opts)
	}
	return fitTerms(ctx, data, opts, m.Covariates)
}

// refit fits a model's form to the other history, or returns nil. Its record is in this history's seats.
func refit(ctx context.Context, data *district.Data, m *Model) *Model {
	if data.Other == nil {
		return nil
	}
	own, err := selectSample(data, Options{}, nil)
	if err != nil {
		return nil
	}
	t, err := fitForm(ctx, data.Other, Options{Link: m.Link}, m)
	if err != nil {
		return nil
	}
	f, _ := findLink(m.Link) // a valid model has one
	t.Diagnostics.Regions = nil
	t.compareRegions(f, own)
	return t.Model
}

// RegionOf returns the model's record in the region of a state. It has no Districts if there is none.
func (m *Model) RegionOf(state string) Region {
	regions := cmp.Or(m.Diagnostics, &Diagnostics{}).Regions
	if i := slices.IndexFunc(regions, func(r Region) bool { return slices.Contains(r.States, state) }); i >= 0 {
		return regions[i]
	}
	own := lists.First(areas(), func(a area) bool { return a.has(state) })
	return lists.First(regions, func(r Region) bool { return r.Name == own.name })
}

// Compare returns the model's record in those of the districts that have an outcome, and all that it needs.
func (m *Model) Compare(districts []district.District) Region {
	var known []*district.District
	for i, d := range districts {
		if d.Outcome != district.NoOutcome && !m.Opportunity {
			known = append(known, &districts[i])
		}
	}
	f, _ := findLink(m.Link) // a valid model has one
	return m.compare(f, known, func(string) bool { return true })
}
