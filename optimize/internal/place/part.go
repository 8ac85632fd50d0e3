package place

import (
	"cmp"
	"fmt"
	"math"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	// A place with mostShare of its state's 2020 population has the state's seats. Each had over 84% of it in 2010.
	mostShare = 0.8
	// With nearShare, a table of districts passes for the state, since its counts may be rounded or adjusted.
	nearShare = 0.98
)

// Part is a place that is not a whole state.
type Part struct {
	Name string
	// Share is of the state's people in 2020, or 0 if the place's are not known.
	Share float64
	// Most is set if the place seems meant for the whole state, and only falls short of it.
	Most bool
}

// HasOwnSeats reports whether the state's seats are not the place's.
func (p *Place) HasOwnSeats() bool { return p.Part != nil && !p.Part.Most }

// Counts returns the people of the units, or else of the first plan. What is not known is 0.
func (p *Place) Counts() (sum district.Unit) {
	if p.Units != nil {
		return district.Unit{Population: p.Units.Population, VAP: p.Units.VAP, BVAP: p.Units.BVAP}
	}
	for _, plan := range p.Plans[:min(len(p.Plans), 1)] {
		for _, d := range plan.Districts {
			sum.Population += d.Population
			sum.VAP += d.VAP
			sum.BVAP += d.Share * d.VAP
		}
	}
	return sum
}

// people estimates a place's population. It is 0 if nothing tells.
func (p *Place) people() float64 { return usa.People(p.Counts().Population, p.Counts().VAP) }

// findPart returns nil for a whole state.
func (p *Place) findPart(data *district.Data) *Part {
	census, counts := usa.CensusOf(p.State), p.Counts()
	share, least := 0.0, mostShare
	switch {
	case census.Population == 0:
	case p.Units != nil && counts.Population > 0:
		share, least = counts.Population/census.Population, 1
	case p.Units != nil && p.Units.Basis.Population == "vap":
		share, least = counts.VAP/census.Adults, 1
	case counts.Population > 0:
		share, least = counts.Population/census.Population, nearShare
	default:
		share = p.people() / census.Population
	}
	isNamed := data.Place != "" || data.Covered
	if !isNamed && (share == 0 || share >= least || census.IsWhole(counts.Population, counts.VAP)) {
		return nil
	}
	name := cmp.Or(data.Place, "part of "+usa.Name(p.State))
	return &Part{Name: name, Share: share, Most: !isNamed && share >= mostShare}
}

// assumedSeats warns that a part of a state has been given all the state's seats.
func (p *Place) assumedSeats() (notes note.List) {
	fact := fmt.Sprintf("the state's seats were assumed, %d in all, although the units are only a part of it", p.Seats)
	if share := p.Part.Share; share > 0 {
		fact += fmt.Sprintf(": %s of its people, who would fill %.2f of them",
			words.Percent(share), share*float64(p.Seats))
	}
	notes.Add(district.AboutData, "%s.", fact).Try("seats", "Give %s or a --plan.")
	return notes
}

// HasSmallerDistricts reports whether the districts are far smaller than if the state had so many.
func (p *Place) HasSmallerDistricts(seats int) bool {
	share := 1.0
	if p.Part != nil && p.Part.Share > 0 {
		share = min(p.Part.Share, 1)
	}
	return seats > 0 && float64(p.Seats) > share*(math.Floor(1.5*float64(seats))+1)
}

// IsHouse reports whether the seats are of the U.S. House.
func (p *Place) IsHouse() bool { return usa.IsHouse(p.State, p.Seats, p.people()) }

// IsChamber reports whether they are those of another body of the whole state.
func (p *Place) IsChamber() bool { return !p.HasOwnSeats() && !p.IsHouse() }

// chooseChamber sets Latest to the whole chamber of so many seats, or else to the largest.
// A senate that elects half its seats at a time is not whole.
func (p *Place) chooseChamber(seats int) {
	const leastShare = 0.75
	for _, chamber := range lists.Group(p.Past, func(d district.District) string { return d.Chamber }) {
		adults := lists.Sum(chamber, func(d district.District) float64 { return d.VAP })
		isWhole := chamber[0].Chamber == "" || adults == 0 || adults > leastShare*usa.CensusOf(p.State).Adults
		if isWhole && (len(chamber) == seats || len(chamber) > len(p.Latest) && (seats == 0 || len(p.Latest) != seats)) {
			p.Latest = chamber
		}
	}
}

// Own returns the seats of history that are most like the place's: its own chamber's, or else all of its state's.
func (p *Place) Own() []district.District {
	if len(p.Latest) == p.Seats {
		return p.Latest
	}
	return p.Past
}
