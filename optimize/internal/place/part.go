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
	// wholeShare is the least share of its 2020 population that passes for a state. Each had over 84% of it in 2010.
	wholeShare = 0.8
	// adultShare is the nation's, and stands in for a state's where only adults are counted.
	adultShare = 0.78
)

// Part is a place that is not a whole state.
type Part struct {
	Name string
	// Share is of the state's people in 2020, or 0 if the place's are not known.
	Share float64
}

// people estimates a place's population, from its units or else its first plan. It is 0 if neither tells.
func (p *Place) people() float64 {
	var population, adults float64
	if p.Units != nil {
		population, adults = p.Units.Population, p.Units.VAP
	} else if len(p.Plans) > 0 {
		population = lists.Sum(p.Plans[0].Districts, func(d district.District) float64 { return d.Population })
		adults = lists.Sum(p.Plans[0].Districts, func(d district.District) float64 { return d.VAP })
	}
	return cmp.Or(population, adults/adultShare)
}

// findPart returns nil for a whole state.
func (p *Place) findPart(data *district.Data) *Part {
	share, census := 0.0, usa.Population(p.State)
	if census > 0 {
		share = p.people() / census
	}
	if data.Place == "" && !data.Covered && (share == 0 || share >= wholeShare) {
		return nil
	}
	return &Part{Name: cmp.Or(data.Place, "part of "+usa.Name(p.State)), Share: share}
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

// HasSmallerDistricts reports whether the districts are far smaller than those of the state's history.
func (p *Place) HasSmallerDistricts() bool {
	past, share := float64(len(p.Latest)), 1.0
	if p.Part != nil && p.Part.Share > 0 {
		adults := lists.Sum(p.Latest, func(d district.District) float64 { return d.VAP })
		share = min(p.people()/cmp.Or(adults/adultShare, usa.Population(p.State)), 1)
	}
	return past > 0 && float64(p.Seats) > share*(math.Floor(1.5*past)+1)
}
