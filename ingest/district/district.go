// Package district holds the plain data that ingest hands to the later stages:
// districts, plans, units and their geography. It reads no files, and needs
// only the standard library.
package district

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Outcome says whether a district elected a Black representative.
type Outcome int8

// A vacant seat, or one with no matching election, has NoOutcome.
const (
	NoOutcome Outcome = iota
	OtherWinner
	BlackWinner
)

// Party is the party of a district's winner.
type Party int8

// The zero Party is not known.
const (
	Democratic Party = iota + 1
	Republican
	OtherParty
)

// The covariates that are counts over VAP.
const (
	// Hispanic names the covariate that is a district's Hispanic share.
	Hispanic = "hispanic"
	// Margin names the covariate that [District.Margin] gives.
	Margin = "margin"
)

// Covariate is a number that a model may use beside the Black share.
type Covariate struct {
	Name  string
	Value float64
}

// Votes are the two major parties' votes in one contest.
type Votes struct{ Dem, Rep float64 }

// Contest says which election some Votes are from.
type Contest struct {
	// Name is a phrase such as "2020 president". It is empty if the source does not say.
	Name string `json:"name,omitempty"`
	// Unusable says why a source that holds votes gave none, and what would help.
	// It is the error to show once votes are needed.
	Unusable string `json:"unusable,omitempty"`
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
	Votes           *Votes      // nil if the source has none
	WinnerParty     Party
	// Chamber is set in a history that pools several, as "lower" and "upper".
	Chamber string
}

// Covariate returns the named value from Covariates. Letter case, spaces and
// punctuation in the name do not matter.
func (d *District) Covariate(name string) (float64, bool) {
	i := slices.IndexFunc(d.Covariates, func(c Covariate) bool { return c.Name == name })
	if i < 0 {
		loose := lettersAndDigits(name)
		i = slices.IndexFunc(d.Covariates, func(c Covariate) bool {
			return lettersAndDigits(c.Name) == loose
		})
	}
	if i < 0 {
		return 0, false
	}
	return d.Covariates[i].Value, true
}

// Margin returns (Democratic − Republican votes)/VAP. It never looks at a
// column of the source that happens to be named margin.
func (d *District) Margin() (float64, bool) {
	if d.Votes == nil || !(d.VAP > 0) {
		return 0, false
	}
	return (d.Votes.Dem - d.Votes.Rep) / d.VAP, true
}

// String returns a name such as "2022 AL-7".
func (d *District) String() string {
	name := d.State + "-" + d.Name
	if d.Chamber != "" {
		name = d.State + " " + d.Chamber + " " + d.Name
	}
	if d.Year == 0 {
		return name
	}
	return strconv.Itoa(d.Year) + " " + name
}

func lettersAndDigits(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
