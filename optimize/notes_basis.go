package optimize

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	// basisShift is how far counting Black people in another way can move a congressional plan, in seats.
	basisShift = 0.4
	// leastShortfall is more than rounding, and less than any definition of Black leaves out.
	leastShortfall = 0.002
	anyPart        = "any-part"
)

// basisNotes say where people were not counted as they were for the curve.
func basisNotes(results []result, fitted district.Basis) (notes note.List) {
	const advice = "Count both the same way if you can."
	var short string // is said once
	if list := shortfalls(results); list != nil && fitted.Black == anyPart {
		short = " Against the 2020 Census's any-part count, " + words.List(list, 8) + "."
	}
	for _, basis := range conflictingBases(results, fitted) {
		fact := fmt.Sprintf("The curve is for %s, but is applied to shares of %s.", fitted, basis)
		if fitted.Black == anyPart && isNarrow(basis) {
			if basis.Black == "nh-alone" {
				short = cmp.Or(short, " It is 3 to 49% lower, by state.")
			}
			fact, short = fact+" That count is lower, so the figures run low."+short, ""
		} else if basis.Black == anyPart && isNarrow(fitted) {
			fact += " That count is higher, so the figures run high."
		}
		notes.Add(district.AboutData, "%s The difference can move a congressional plan by %v seats, and a ceiling "+
			"or a state chamber by more.", fact, basisShift).Advice = advice
	}
	if short != "" {
		const fact = "Too few adults are counted as Black for the curve, so the figures run low."
		notes.Advise(district.AboutData, fact+short, advice)
	}
	return notes
}

// isNarrow reports whether a basis is known to leave out some who are Black in part.
func isNarrow(b district.Basis) bool { return b.Black != "" && b.Black != anyPart }

// shortfalls compares the Black adults of each whole state with the Census's. Those of another year
// are compared by their share, and only if they are known to be counted more narrowly.
func shortfalls(results []result) (short []string) {
	for _, r := range results {
		at := r.place
		own, census := at.Counts(), usa.CensusOf(at.State)
		switch known := census.Black / census.Adults; {
		case !(own.BVAP/own.VAP < known*(1-leastShortfall)):
		case usa.Matches(own.VAP, census.Adults):
			short = append(short, usa.Name(at.State)+"'s is "+words.Percent(1-own.BVAP/census.Black)+" short")
		case isNarrow(at.Basis) && at.Basis.Population == "vap" && !at.HasOwnSeats():
			short = append(short, fmt.Sprintf("%s's share is %s and not %s, though its people are not those of 2020",
				usa.Name(at.State), words.Percent(own.BVAP/own.VAP), words.Percent(known)))
		}
	}
	return short
}

// conflictingBases lists each way of counting people that differs from the model's.
func conflictingBases(results []result, fitted district.Basis) (conflicts []district.Basis) {
	add := func(basis district.Basis) {
		if basis.Conflicts(fitted) && !slices.Contains(conflicts, basis) {
			conflicts = append(conflicts, basis)
		}
	}
	for _, r := range results {
		add(r.place.Basis)
		for _, plan := range r.place.Plans {
			add(plan.Basis)
		}
		if e := r.place.Ensemble; e != nil {
			add(e.Basis)
		}
	}
	return conflicts
}
