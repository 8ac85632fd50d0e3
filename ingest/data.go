package ingest

import (
	"slices"
	"strconv"
	"strings"
)

// Data is everything that Read validated. Its JSON form is the record of the
// reading; the tables themselves are not part of it.
type Data struct {
	// Example is set when History is the bundled 2022 example.
	Example bool    `json:"example"`
	Inputs  []Input `json:"inputs"`
	// History holds past districts, sorted by year, state and district.
	History []District `json:"-"`
	Basis   Basis      `json:"basis"` // of History
	Plans   []Plan     `json:"plans"`
	Units   []Units    `json:"units"` // sorted by state
	// Ensembles has at most one entry for each state.
	Ensembles []Ensemble `json:"ensembles"`
	// Winners come from candidate-level returns, whether or not their race is known.
	Winners   []Winner  `json:"-"`
	Unmatched Unmatched `json:"unmatched"`
	// Warnings bear on the results, and travel with them to the report.
	Warnings []string `json:"warnings"`
}

// Outcome says whether a district elected a Black representative.
type Outcome int8

// A vacant seat, or one with no matching election, has NoOutcome.
const (
	NoOutcome Outcome = iota
	OtherWinner
	BlackWinner
)

// Hispanic names the covariate that is a district's Hispanic share.
const Hispanic = "hispanic"

// Covariate is a number that a model may use beside the Black share.
type Covariate struct {
	Name  string
	Value float64
}

// District is one district in one year or plan.
type District struct {
	Year  int    // 0 if the source has none
	State string // postal code
	Name  string // "7" or "12A"; an at-large seat is "1"
	// Population and VAP are 0 where the source does not give them. VAP is
	// whichever population the Basis names.
	Population, VAP float64
	Share           float64 // the Black share of VAP, in [0,1]
	Outcome         Outcome
	Covariates      []Covariate // the Hispanic share, and the source's numeric columns
}

// Covariate returns the named value. Letter case, spaces and punctuation in
// the name do not matter.
func (d *District) Covariate(name string) (float64, bool) {
	i := slices.IndexFunc(d.Covariates, func(c Covariate) bool { return c.Name == name })
	if i < 0 {
		i = slices.IndexFunc(d.Covariates, func(c Covariate) bool { return squash(c.Name) == squash(name) })
	}
	if i < 0 {
		return 0, false
	}
	return d.Covariates[i].Value, true
}

// String returns a name such as "2022 AL-7".
func (d *District) String() string { return d.key().String() }

func (d *District) key() seat { return seat{d.Year, d.State, d.Name} }

// seat identifies a district in a year.
type seat struct {
	year            int
	state, district string
}

func (s seat) String() string {
	if s.year == 0 {
		return s.state + "-" + s.district
	}
	return strconv.Itoa(s.year) + " " + s.state + "-" + s.district
}

// compareSeats orders 2 before 10, and 10 before 10A.
func compareSeats(a, b seat) int {
	if a.year != b.year {
		return a.year - b.year
	}
	if a.state != b.state {
		return strings.Compare(a.state, b.state)
	}
	if da, db := leadingDigits(a.district), leadingDigits(b.district); da != db {
		return da - db
	}
	return strings.Compare(a.district, b.district)
}

func sortDistricts(districts []District) {
	slices.SortFunc(districts, func(a, b District) int { return compareSeats(a.key(), b.key()) })
}

// Plan is a set of districts to score, in one state or several.
type Plan struct {
	Name  string `json:"name"`
	Basis Basis  `json:"basis"`
	// FromUnits is set if the districts are sums of the Units.
	FromUnits bool       `json:"from_units"`
	Districts []District `json:"-"` // sorted by state and district
}

// Unit is a block, precinct or county.
type Unit struct{ Population, VAP, BVAP float64 }

// Units is one state's units, with their totals.
type Units struct {
	State string `json:"state"`
	Count int    `json:"units"`
	// Population is 0 if the source has no total population.
	Population float64 `json:"population"`
	VAP        float64 `json:"vap"`
	BVAP       float64 `json:"bvap"`
	// HVAP is nil if the source has no Hispanic counts.
	HVAP  *float64 `json:"hvap"`
	Basis Basis    `json:"basis"`
	List  []Unit   `json:"-"` // in the source's order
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
}

// Winner is the candidate who took a seat.
type Winner struct {
	Year            int
	State, District string
	Candidate       string
	Outcome         Outcome
}

// Unmatched lists in full the keys that found no partner.
type Unmatched struct {
	Districts []string `json:"districts"` // with no row among the outcomes, in a year that has some
	Outcomes  []string `json:"outcomes"`  // with no district, in a year that has some
	Members   []string `json:"members"`   // roster names that match no winner
}

// Input accounts for one file. RowsRead is RowsUsed plus RowsLeftOut.
type Input struct {
	Kind        Kind      `json:"kind"`
	Path        string    `json:"path"`
	SHA256      string    `json:"sha256"`
	Format      string    `json:"format"`
	RowsRead    int       `json:"rows_read"`
	RowsUsed    int       `json:"rows_used"`
	RowsLeftOut int       `json:"rows_left_out"`
	LeftOut     []LeftOut `json:"left_out"`
	Columns     []Column  `json:"columns"`
	Units       []Units   `json:"units,omitempty"` // totals by state, for a file of units
	// Notices say how the file was understood.
	Notices []string `json:"notices"`
}

// LeftOut counts the rows left out for one reason.
type LeftOut struct {
	Reason string `json:"reason"`
	Rows   int    `json:"rows"`
	Lines  []int  `json:"lines,omitempty"` // the first few
}
