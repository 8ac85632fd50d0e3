// Package place sorts the data by state, and settles what is fixed about each before anything is solved.
package place

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// Place is one state's fixed facts. It does not change once [All] has returned it.
type Place struct {
	State string
	Part  *Part // nil for a whole state
	Seats int
	Share float64 // statewide
	Basis district.Basis

	// Plans are cut down to this state. If none was given, history's latest serves.
	Plans []district.Plan
	// HasPlan is set if some plan was given. Later has those that [Request.FirstPlan] set aside.
	HasPlan bool
	Later   []district.Plan
	// KeptFrom names, by a national plan that lacks the state, the plan whose lines it keeps, or [History].
	KeptFrom map[string]string
	given    []district.Plan

	// Past has the state's districts in history's latest year or, if that pools chambers, in each one's.
	// Latest has those of them that are one whole chamber: that of the place's own size, if there is one.
	Past, Latest []district.District

	Units    *district.Units    // may be nil
	Ensemble *district.Ensemble // may be nil
	// Tolerance is set if there are units.
	Tolerance rules.Rule

	// Contest is the election behind history's votes.
	Contest district.Contest
	// Notes say what was assumed in settling all this.
	Notes note.List
	// Err, if not nil, says why the place cannot be analysed.
	Err error
}

// ShareName is what a sentence calls the Black share of the whole place.
func (p *Place) ShareName() string { return words.WholeShare(p.Part != nil) }

// HasGraph reports whether there are units whose neighbours are known.
func (p *Place) HasGraph() bool { return p.Units != nil && p.Units.Graph != nil }

// Request is the settings that bear on a Place. Each may be left empty.
type Request struct {
	States    []string
	Seats     int
	Tolerance *float64
	// FirstPlan sets aside all but each state's first plan, so that no other can bear on the place.
	FirstPlan bool
}

// All returns the states of the plans, units and ensembles, or else of history's
// latest year, by postal code. The notes are about those that are left out.
func All(data *district.Data, r Request) ([]*Place, note.List, error) {
	byCode, notes := gather(data, r)
	if len(byCode) == 0 {
		return nil, nil, errors.New("there are no districts to analyse: give --districts, --plan, --units or --ensemble")
	}
	codes, err := choose(slices.Sorted(maps.Keys(byCode)), r.States)
	if err != nil {
		return nil, nil, err
	}
	var places []*Place
	var seatless, chosen []string
	for _, code := range codes {
		p := byCode[code]
		seats, err := p.agreedSeats(r.Seats)
		assumed := seats == 0
		p.chooseChamber(seats)
		seats = cmp.Or(seats, len(p.Latest))
		unitsAlone := len(p.Plans) == 0 && p.Ensemble == nil
		if seats == 0 || unitsAlone && len(data.Plans) > 0 && len(codes) > 1 && !r.FirstPlan {
			seatless = append(seatless, code)
			continue
		}
		p = p.settled(data, seats, r)
		p.Err = err
		if assumed && p.HasOwnSeats() {
			p.Notes = append(p.Notes, p.assumedSeats()...)
		} else if assumed && p.Latest[0].Chamber != "" {
			chosen = append(chosen, code)
		}
		places = append(places, p)
	}
	if chosen != nil {
		notes.Add(district.AboutData, "Nothing gives the number of seats in %s, so history's largest chamber "+
			"there is analysed.", words.List(chosen, 12)).Try("seats", "Give %s or a --plan for another.").Altering("")
	}
	switch {
	case len(places) == 0:
		return nil, nil, fmt.Errorf("the number of seats in %s is not known: give --seats or a --plan",
			words.List(seatless, 12))
	case r.Seats > 0 && len(places) > 1:
		return nil, nil, fmt.Errorf("--seats is for one state, but %d are analysed: choose one with --states", len(places))
	case data.Place != "" && len(places) > 1:
		return nil, nil, fmt.Errorf("--place names one place, but %d states are analysed: choose one with --states",
			len(places))
	case len(seatless) > 0:
		notes.Add(district.AboutData,
			"The units of %s are not analysed, since no plan gives their number of seats.",
			words.List(seatless, 12)).Altering("")
	}
	return places, notes, nil
}

// gather returns each state's part of the data.
func gather(data *district.Data, r Request) (byCode map[string]*Place, notes note.List) {
	byCode = map[string]*Place{}
	at := func(code string) *Place {
		if byCode[code] == nil {
			byCode[code] = &Place{State: code, Contest: data.Contest}
		}
		return byCode[code]
	}
	for i, u := range data.Units {
		at(u.State).Units = &data.Units[i]
	}
	for i, e := range data.Ensembles {
		at(e.State).Ensemble = &data.Ensembles[i]
	}
	for i, plan := range data.Plans {
		var unscored []string
		for code, districts := range byState(plan.Districts) {
			if r.FirstPlan && i > 0 && byCode[code] == nil && len(data.Units) > 0 {
				unscored = append(unscored, code)
			} else {
				at(code).given = append(at(code).given, cutDown(plan, districts))
			}
		}
		if unscored != nil {
			slices.Sort(unscored)
			notes.Add(district.AboutSkipped, "is not scored in %s, where there are no units.",
				words.List(unscored, 12)).
				Of(plan.Name).Altering("")
		}
	}

	fromHistory, year := len(byCode) == 0, 0
	for _, d := range data.History {
		year = max(year, d.Year)
	}
	var lapsed []string
	for code, districts := range byState(data.History) {
		years := map[string]int{"": year}
		for _, d := range districts {
			years[d.Chamber] = max(years[d.Chamber], d.Year)
		}
		latest := slices.DeleteFunc(districts, func(d district.District) bool { return d.Year != years[d.Chamber] })
		if len(latest) == 0 {
			lapsed = append(lapsed, code)
		} else if fromHistory || byCode[code] != nil {
			at(code).Past = latest
		}
	}
	for _, p := range byCode {
		p.takePlans(data, r)
	}
	if fromHistory && len(lapsed) > 0 && len(r.States) == 0 {
		slices.Sort(lapsed)
		notes.Add(district.AboutData, "History's latest year, %d, has no districts in %s, which are not analysed.",
			year, words.List(lapsed, 12))
	}
	return byCode, notes
}

func byState(districts []district.District) map[string][]district.District {
	groups := map[string][]district.District{}
	for _, d := range districts {
		groups[d.State] = append(groups[d.State], d)
	}
	return groups
}

// choose applies --states. A region may be only partly there; a named state must be.
func choose(have, names []string) ([]string, error) {
	if len(names) == 0 {
		return have, nil
	}
	for _, name := range names {
		codes, _ := usa.Expand([]string{name})
		if !slices.ContainsFunc(codes, func(code string) bool { return slices.Contains(have, code) }) {
			return nil, fmt.Errorf("--states %s: there is nothing to analyse there; the data has %s",
				name, words.List(have, 12))
		}
	}
	wanted, _ := usa.Expand(names)
	return slices.DeleteFunc(have, func(code string) bool { return !slices.Contains(wanted, code) }), nil
}

// agreedSeats makes sure that everything compared is for one chamber. It is 0 where nothing tells.
func (p *Place) agreedSeats(given int) (int, error) {
	seats, source := given, "--seats"
	agree := func(n int, name string) error {
		if seats == 0 {
			seats, source = n, name
		}
		if n != seats {
			return fmt.Errorf("%s has %s, but %s has %d: analyse one chamber at a time",
				name, words.Count(n, "district"), source, seats)
		}
		return nil
	}
	var err error
	for _, plan := range p.Plans {
		err = cmp.Or(err, agree(len(plan.Districts), note.Plan(plan.Name)))
	}
	if p.Ensemble != nil {
		err = cmp.Or(err, agree(p.Ensemble.Seats, "the ensemble"))
	}
	return seats, err
}

// settled returns the place with all that follows from its number of seats.
func (p Place) settled(data *district.Data, seats int, r Request) *Place {
	p.Seats, p.Part = seats, p.findPart(data)
	isMost := p.Part != nil && p.Part.Most
	standsForState := p.Part == nil || isMost && p.Part.Share >= nearShare && !r.FirstPlan
	wantsLatest := len(p.Plans) == 0 && (standsForState || p.Units == nil && p.Ensemble == nil)
	scoresLatest := wantsLatest && len(p.Latest) == seats
	switch { // the most direct source of the share
	case p.Units != nil:
		p.Share, p.Basis = p.Units.BVAP/p.Units.VAP, p.Units.Basis
	case len(p.Plans) > 0:
		p.Share, p.Basis = StatewideShare(p.Plans[0].Districts), p.Plans[0].Basis
	case p.Ensemble != nil && (len(data.Plans) == 0 || !scoresLatest):
		p.Share, p.Basis = p.Ensemble.Share, p.Ensemble.Basis
	default:
		p.Share, p.Basis = StatewideShare(p.Own()), data.Basis
	}
	if scoresLatest {
		p.Plans = []district.Plan{{Name: "enacted", Basis: data.Basis, Contest: data.Contest, Districts: p.Latest}}
	} else if wantsLatest && len(p.Latest) > 0 && p.Latest[0].Chamber == "" {
		p.Notes.Add(district.AboutPlan, "the enacted plan has %s, not %d, so it is not scored.",
			words.Count(len(p.Latest), "district"), seats).Altering("seats")
	} else if isMost && len(p.Plans) == 0 && len(p.Latest) == seats {
		p.Notes.Add(district.AboutPlan, "the enacted plan is of the whole state, so it is not scored.").
			Altering("units")
	}
	if p.Units != nil {
		var notes note.List
		widening := p.Plans
		if r.FirstPlan && p.IsChamber() { // whose plan is unequal only for being put on whole units
			widening = nil
		}
		p.Tolerance, notes = settleTolerance(p.Units, widening, r.Tolerance)
		p.Notes = append(p.Notes, notes...)
	}
	return &p
}

// settleTolerance widens the default to cover the plans, but leaves a given one alone.
func settleTolerance(
	units *district.Units, plans []district.Plan, given *float64,
) (r rules.Rule, notes note.List) {
	if given != nil {
		return rules.Rule{Name: rules.Tolerance, Limit: *given, From: rules.Given}, nil
	}
	usual, widest := cmp.Or(units.Tolerance, rules.UsualTolerance), ""
	r = rules.Rule{Name: rules.Tolerance, Limit: usual, From: rules.Default}
	for _, plan := range plans {
		if deviation := Beyond(r, plan); deviation > 0 {
			r.Limit, r.From, widest = (math.Floor(deviation*1e4)+1)/1e4, rules.FromPlan, plan.Name
		}
	}
	if r.From == rules.FromPlan {
		notes.Add(district.AboutCeiling,
			"has unequal districts, so the population tolerance is widened from %s to %s.",
			words.PercentDown(usual), words.PercentDown(r.Limit)).Of(widest).Altering(rules.Tolerance)
	}
	return r, notes
}

// Beyond returns the deviation of a plan that lies on the units and is outside a tolerance, or else 0.
func Beyond(tolerance rules.Rule, plan district.Plan) float64 {
	_, deviation := measure.Deviations(plan.Districts)
	miss := rules.Miss(tolerance, &measure.Plan{Deviation: deviation})
	if !plan.FromUnits && plan.Finer == nil || miss == nil || *miss == 0 {
		return 0
	}
	return *deviation
}
