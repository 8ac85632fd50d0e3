package district

// Plan is a set of districts to score, in one state or several.
type Plan struct {
	Name string `json:"name"`
	// Label is what a report calls the plan. If it is empty, Name serves.
	Label string `json:"label,omitempty"`
	Basis Basis  `json:"basis"`
	// FromUnits is set if the districts are sums of the Units.
	FromUnits bool       `json:"from_units"`
	Contest   Contest    `json:"contest,omitzero"` // of the districts' Votes
	Districts []District `json:"-"`                // sorted by state and district
	// Assignments has an entry for each state of a plan made of units. A plan
	// that was stored in format 1 has none.
	Assignments []Assignment `json:"-"`
	// Split is set for a plan that was given as polygons.
	Split *Split `json:"split,omitempty"`
	// Finer has an entry for each state where the plan's lines need not follow the units.
	Finer []Finer `json:"finer,omitempty"`
	// Parts has an entry for each state of a plan that was given as a folder. Such a plan is national:
	// any other state keeps the lines of the plan before it, or else history's.
	Parts []Part `json:"parts,omitempty"`
}

// Part has what a [Plan] says of itself, for one state whose file may differ from the others'.
type Part struct {
	State     string  `json:"state"`
	Basis     Basis   `json:"basis"`
	FromUnits bool    `json:"from_units"`
	Contest   Contest `json:"contest,omitzero"`
}

// What the counts of a plan that is finer than its units come from.
const (
	OnBlocks = "blocks" // the blocks' own counts, or the plan's
	Shared   = "shared" // the units' counts, shared out by the blocks' populations
	OnUnits  = "units"  // whole units
)

// Finer says how a plan was laid on a state's units, each of which went to the district that has most of it.
type Finer struct {
	State    string `json:"state"`
	ScoredOn string `json:"scored_on"`
	// Moved is the people whom that puts in another district. Without blocks' populations it is an estimate.
	Moved float64 `json:"moved"`
	Split Split   `json:"split"`
	// CountySplits is counted on the blocks, if there are any.
	CountySplits *int `json:"county_splits,omitempty"`
}

// FinerIn returns nil unless the plan is finer than a state's units.
func (p *Plan) FinerIn(state string) *Finer {
	for i := range p.Finer {
		if p.Finer[i].State == state {
			return &p.Finer[i]
		}
	}
	return nil
}

// Assignment places one state's units in a plan's districts.
type Assignment struct {
	State string
	// District has, for each unit of the state's Units.List, the place of its
	// district among the plan's districts in this state, from 0, or Unassigned.
	District []int32
}

// Unassigned is the district of a unit that a plan leaves out, such as open water.
const Unassigned = -1

// Assignment returns the districts of a state's units, or nil if they are not known.
func (p *Plan) Assignment(state string) []int32 {
	for _, a := range p.Assignments {
		if a.State == state {
			return a.District
		}
	}
	return nil
}

// Split counts the units that have people in a second district or, under a plan of polygons
// with no blocks, over 1% of their area.
type Split struct {
	Units      int     `json:"units"`
	Population float64 `json:"population"`
}

// Ensemble is a set of simulated plans for one state.
type Ensemble struct {
	Name  string  `json:"name"`
	State string  `json:"state"`
	Plans int     `json:"plans"`
	Seats int     `json:"seats"`
	Share float64 `json:"share"` // statewide, from the first plan
	Basis Basis   `json:"basis"`
	// Each visits the Black share of every district of every plan, in any
	// order. Plans are numbered from 0, as they first appear in the source.
	Each func(visit func(plan int, share float64)) error `json:"-"`

	// HasMargins is set if every district has party votes, which are from Contest. EachWithMargin
	// is then like Each, but also gives the [District.Margin].
	HasMargins     bool                                                    `json:"has_margins,omitempty"`
	Contest        Contest                                                 `json:"contest,omitzero"`
	EachWithMargin func(visit func(plan int, share, margin float64)) error `json:"-"`

	// FromUnits is set if the plans were assignments. They then have all that the units have, which EachDistrict gives.
	FromUnits    bool                              `json:"from_units,omitempty"`
	EachDistrict func(visit func(Simulated)) error `json:"-"`
}

// Simulated is a district of one of an ensemble's plans.
type Simulated struct {
	Plan int // from 0
	// Margin is NaN without votes. Hispanic is a share of the adults, or 0 if it is not known.
	Share, Margin, Hispanic float64
}

// Attach sets every way of visiting the districts, from one.
func (e *Ensemble) Attach(each func(visit func(Simulated)) error) {
	e.EachDistrict = each
	e.Each = func(visit func(int, float64)) error { return each(func(d Simulated) { visit(d.Plan, d.Share) }) }
	e.EachWithMargin = func(visit func(int, float64, float64)) error {
		return each(func(d Simulated) { visit(d.Plan, d.Share, d.Margin) })
	}
}
