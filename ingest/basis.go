package ingest

import (
	"cmp"
	"fmt"
	"strings"
)

// Basis says who was counted. An empty field is not known.
type Basis struct {
	// Population is "vap", "cvap" (citizens only) or "population" (all ages).
	Population string `json:"population"`
	// Black is "any-part", "alone", "nh-alone" or "nh-any-part", where nh
	// leaves out Hispanic people.
	Black string `json:"black"`
}

const (
	everyone = "population"
	adults   = "vap"
	citizens = "cvap"

	anyPart   = "any-part"
	alone     = "alone"
	nhAlone   = "nh-alone"
	nhAnyPart = "nh-any-part"
)

// ParseBasis reads a list such as "cvap,any-part", which "KIND:" may precede.
func ParseBasis(text string) (Kind, Basis, error) {
	kind, text, err := cutKind(strings.ToLower(text))
	if err != nil {
		return "", Basis{}, err
	}
	var b Basis
	for word := range strings.SplitSeq(text, ",") {
		switch word = strings.TrimSpace(word); word {
		case adults, citizens, everyone:
			b.Population = word
		case anyPart, alone, nhAlone, nhAnyPart:
			b.Black = word
		default:
			return "", Basis{}, fmt.Errorf("%q is not vap, cvap, population, any-part, alone, nh-alone or nh-any-part", word)
		}
	}
	return kind, b, nil
}

// Conflicts reports whether the two are known to count different people.
func (b Basis) Conflicts(other Basis) bool { return b.or(other) != other.or(b) }

// or fills what b does not know from other.
func (b Basis) or(other Basis) Basis {
	return Basis{cmp.Or(b.Population, other.Population), cmp.Or(b.Black, other.Black)}
}

// String returns a phrase such as "any-part Black VAP".
func (b Basis) String() string {
	black := map[string]string{
		anyPart: "any-part Black", alone: "Black-alone", nhAlone: "non-Hispanic Black-alone", nhAnyPart: "non-Hispanic any-part Black",
	}[b.Black]
	population := map[string]string{adults: "VAP", citizens: "CVAP", everyone: "total population"}[b.Population]
	return cmp.Or(black, "Black") + " " + cmp.Or(population, "share")
}
