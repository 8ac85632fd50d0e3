package district

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// Data is everything that ingest validated. Its JSON form is the record of the
// reading; the tables themselves are not part of it.
type Data struct {
	// Example is set when History is a bundled one, which Bundled then names.
	Example bool    `json:"example"`
	Bundled Bundled `json:"history"`
	// Other, if it is not nil, is another history, whose curve is to be among the scenarios.
	Other *Data `json:"-"`

	Inputs []Input `json:"inputs"`
	// History holds past districts, sorted by year, state and district.
	History []District `json:"-"`
	Basis   Basis      `json:"basis"`            // of History
	Contest Contest    `json:"contest,omitzero"` // of History's Votes
	Plans   []Plan     `json:"plans"`
	Units   []Units    `json:"units"` // sorted by state
	// Place is what the user calls a place that is not a whole state, or "".
	Place string `json:"place,omitempty"`
	// Covered is set if units were left out because the first plan does not cover them.
	Covered bool `json:"only_covered,omitempty"`
	// Ensembles has at most one entry for each state.
	Ensembles []Ensemble `json:"ensembles"`
	// Winners come from candidate-level returns, whether or not their race is known.
	Winners   []Winner  `json:"-"`
	Unmatched Unmatched `json:"unmatched"`
	// Warnings bear on the results, and travel with them to the report. Notes has them in parts.
	Warnings []string `json:"warnings"`
	Notes    []Note   `json:"notes"`
}

// Bundled names a history that is built in. It is "" for the user's own, which is null in JSON.
type Bundled string

// The bundled histories.
const (
	House    Bundled = "house"
	Chambers Bundled = "chambers"
)

// MarshalJSON writes null for the user's own history.
func (b Bundled) MarshalJSON() ([]byte, error) {
	if b == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(b))
}

// Words says which elections a bundled history has.
func (b Bundled) Words() string {
	if b == Chambers {
		return "state legislatures, from 2022 to 2024"
	}
	return "the U.S. House, in 2022"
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

// Label gives the plan with this Name another name for readers.
type Label struct{ Name, Text string }

// Label sets the plans' labels, in order. It refuses a name that no plan has, and two plans that would be called alike.
func (d *Data) Label(labels []Label) error {
	var names []string
	for _, plan := range d.Plans {
		names = append(names, plan.Name)
	}
	for _, l := range labels {
		i := slices.Index(names, l.Name)
		switch {
		case len(names) == 0:
			return fmt.Errorf("--label %s=%s: there is no --plan to label", l.Name, l.Text)
		case i < 0:
			const shown = 12
			return fmt.Errorf("--label %s=%s: no plan has that name, which is its file's name without the extension; "+
				"there are %s", l.Name, l.Text, strings.Join(names[:min(len(names), shown)], ", "))
		}
		d.Plans[i].Label = l.Text
	}
	taken := map[string]bool{}
	for _, plan := range d.Plans {
		text := cmp.Or(plan.Label, plan.Name)
		if taken[text] {
			return fmt.Errorf("--label would call two plans %q", text)
		}
		taken[text] = true
	}
	return nil
}
