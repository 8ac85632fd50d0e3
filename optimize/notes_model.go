package optimize

import (
	"cmp"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/curve"
)

// modelNotes returns the model's own notes, but of misfitted regions only those
// being analysed, and adds what follows from applying it to these states.
func modelNotes(data *district.Data, results []result) note.List {
	m := results[0].local.Model
	notes := note.With(m.Notes, m.Warnings)
	if slices.ContainsFunc(results, func(r result) bool { return curve.LackOfVotes(r.place) != "" }) {
		notes = slices.DeleteFunc(notes, func(n district.Note) bool { return n.Kind == district.AboutParty })
	}
	if m.Party != nil && m.Party.Gamma <= 0 {
		notes.Advise(district.AboutCurve,
			"Under this curve a Democrat's chance does not rise with the Democratic margin.",
			"Check that the parties' columns are not swapped.")
	}
	if m.Beta <= 0 {
		notes.Advise(district.AboutCurve,
			"Under this curve the chance of a Black representative does not rise with the Black share.",
			"Check the sign of beta, or that the right columns were read.")
	}
	if m.Example && !data.Example {
		notes.Add(district.AboutCurve, "The curve was fitted to %s, and not to this history.", m.Bundled.Words())
	}
	if d := m.Diagnostics; d != nil {
		for _, region := range d.Regions {
			misfit := cmp.Or(region.Note, district.Note{Fact: region.Warning}) // an older model has only the warning
			notes = slices.DeleteFunc(notes, func(n district.Note) bool { return n == misfit })
			if region.Warning != "" && len(outside(results, region.States)) < len(results) {
				notes = append(notes, misfit)
			}
		}
		if others := outside(results, m.States); others != nil {
			notes.Add(district.AboutCurve,
				"The curve was fitted to other states than %s, where voting may differ.",
				words.List(others, 8))
		}
	}
	notes = append(notes, sizeNotes(data, results)...)
	if others := outside(results, m.MeantFor()); others != nil && m.MeantFor() != nil {
		notes.Add(district.AboutCurve, "The %s curve is meant for the South, but is applied to %s, "+
			"where its figures may run low.", m.Name, words.List(others, 8)).
			Try("model", "Choose a national curve with %s, or keep to the South with --states south.")
	}
	if share := fallingShare(results[0].local.Draws[1:]); m.Beta > 0 && share > 0.025 {
		notes.Add(district.AboutCurve, "The slope is so uncertain that the curve falls in %s of the draws. "+
			"The intervals include those curves, and say little.", words.Percent(share))
	}
	return append(notes, basisNotes(results, m.Basis)...)
}

// sizeNotes say where the curve comes from the elections of another kind of body.
func sizeNotes(data *district.Data, results []result) (notes note.List) {
	const advice = "Fit it to the body's own elections if you can, with %s."
	m := results[0].local.Model
	ofChambers := m.Bundled == district.Chambers
	congressional := m.Example && !ofChambers || m.Name != "" && !m.Opportunity
	var smaller, others []string
	doubt, hasPart := "are likely to run high", false
	for _, r := range results {
		at, name := r.place, usa.Name(r.place.State)
		fitted := len(at.Latest) * lists.OneIf(m.Diagnostics != nil && !data.Example)
		if congressional {
			fitted = usa.Seats(at.State)
		}
		if at.Part != nil {
			name, doubt, hasPart = at.Part.Name, "may be far off", true
		}
		switch {
		case at.HasSmallerDistricts(fitted):
			smaller = append(smaller, name)
		case ofChambers && !at.IsChamber():
			others = append(others, name)
		}
	}
	if smaller != nil {
		n := notes.Add(district.AboutSize, "The curve comes from other elections, in far larger districts "+
			"than those of %s, so its figures %s.", words.List(smaller, 8), doubt).Try("districts", advice)
		if congressional && !hasPart {
			n.Try("history", "Give %s chambers for a curve from state legislatures.")
		}
	}
	if others != nil {
		notes.Add(district.AboutSize, "The curve comes from other elections, those of state legislatures, "+
			"so its figures for %s may be far off.", words.List(others, 8)).Try("districts", advice)
	}
	return notes
}

// where lists the states that pass a test.
func where(results []result, test func(result) bool) (codes []string) {
	for _, r := range results {
		if test(r) {
			codes = append(codes, r.place.State)
		}
	}
	return codes
}

// outside lists the states that are not among these postal codes.
func outside(results []result, codes []string) []string {
	return where(results, func(r result) bool { return !slices.Contains(codes, r.place.State) })
}

func fallingShare(draws []curve.Draw) float64 {
	falling := len(draws) - lists.Count(draws, curve.Draw.Rises)
	return float64(falling) / float64(max(len(draws), 1))
}
