package units

import (
	"fmt"
	"math"

	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// checkPeople is a check from outside the file, which catches a row that was lost or repeated.
func checkPeople(s *State, log *ledger.Ledger) {
	census := usa.CensusOf(s.State)
	if people := max(s.Population, s.VAP); census.Population > 0 && rule.ExceedsCensus(people, census.Population) {
		log.Warn("the units of %s hold %s people, but the 2020 Census counted only %s in the state. "+
			"People may be counted twice, as when a file has several years or levels, or rows of totals.",
			s.State, words.Number(people), words.Number(census.Population))
	}
	whom, own, known := "people", s.Population, census.Population
	if own == 0 && s.Basis.Population == heading.Adults {
		whom, own, known = "adults", s.VAP, census.Adults
	}
	side := "fewer"
	if own > known {
		side = "more"
	}
	switch {
	case usa.Matches(s.Population, census.Population2010):
		log.Notice("the units of %s hold just the people of the 2010 Census", s.State)
	case known > 0 && rule.NearCensus(own, known) && !usa.Matches(own, known):
		own = math.Round(own)
		fact := fmt.Sprintf("the units of %s hold %s %s, which is %s %s than the 2020 Census counted (%s).",
			s.State, words.Number(own), whom, words.Number(math.Abs(own-known)), side, words.Number(known))
		log.Advise(fact, "Units may be missing or repeated, or their counts adjusted or from another year.")
	}
}

// checkDefinition holds a whole state's Black adults against the Census's any-part count.
func checkDefinition(s *State, f *source.File) {
	census := usa.CensusOf(s.State)
	if !usa.Matches(s.VAP, census.Adults) {
		return
	}
	isAnyPart, said := usa.Matches(s.BVAP, census.Black), s.Basis
	verdict := "not"
	if isAnyPart {
		verdict = "just"
	}
	fact := fmt.Sprintf("its %s Black adults in %s are %s the 2020 Census's any-part count of %s",
		words.Number(math.Round(s.BVAP)), s.State, verdict, words.Number(census.Black))
	switch {
	case said.Black == "" && isAnyPart:
		s.Basis.Black = heading.AnyPart
		f.Log.Notice("%s", fact)
	case (said.Black == heading.AnyPart) == isAnyPart:
	case f.Request.Bases[f.Kind].Black != "":
		f.Log.Warn("%s, but --basis has them taken for %s.", fact, said)
	default:
		s.Basis.Black = ""
		if isAnyPart {
			s.Basis.Black = heading.AnyPart
		}
		f.Log.Warn("%s, so they are not taken for %s.", fact, said)
	}
}
