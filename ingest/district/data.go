package district

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Data is everything that ingest validated. Its JSON form is the record of the
// reading; the tables themselves are not part of it.
type Data struct {
	// Example is set when History is the bundled 2022 example.
	Example bool    `json:"example"`
	Inputs  []Input `json:"inputs"`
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
