package units

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// mostUncontested is the share of the adults who may live where a party has no votes, in an election that is used.
const mostUncontested = 0.05

// addElections keeps the list in order. An election that was read takes the place of any with its name.
func (s *State) addElections(elections ...district.Election) {
	for _, e := range elections {
		switch at := slices.IndexFunc(s.Elections, func(old district.Election) bool { return old.Name == e.Name }); {
		case at < 0:
			s.Elections = append(s.Elections, e)
		case e.Votes != nil:
			s.Elections[at] = e
		}
	}
	slices.SortFunc(s.Elections, func(a, b district.Election) int { return cmp.Compare(a.Name, b.Name) })
}

// keepReference lists the reference among the elections, as it was read.
func (s *State) keepReference() {
	if s.Votes != nil {
		s.addElections(district.Election{Name: s.Contest.Name, Votes: s.Votes})
	}
}

// JudgeElections says of each contest whether it is one election for the whole place.
// Call it once the units are final.
func (s *State) JudgeElections() {
	s.keepReference()
	for i := range s.Elections {
		e := &s.Elections[i]
		var dem, rep, uncontested float64
		for unit, v := range e.Votes {
			dem, rep = dem+v.Dem, rep+v.Rep
			if v.Dem == 0 || v.Rep == 0 {
				uncontested += s.List[unit].VAP / s.VAP
			}
		}
		if dem+rep > 0 {
			e.DemocraticShare = new(dem / (dem + rep))
		}
		isAtLarge := usa.Seats(s.State) == 1 && heading.IsForCongress(e.Name)
		switch {
		case e.Reason != "":
		case heading.IsComposite(e.Name):
			e.Reason = "it is a composite of several elections"
		case heading.IsByDistrict(e.Name) && !isAtLarge:
			e.Reason = "it is a sum of district races"
		case uncontested > mostUncontested:
			e.Reason = fmt.Sprintf("%s of the adults live in units where a party has no votes",
				words.PercentUp(uncontested))
		}
	}
}
