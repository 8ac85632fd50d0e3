package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/heading"
)

var kinds = []Kind{
	DistrictsFile, ElectionsFile, MembersFile, UnitsFile, PlanFile, EnsembleFile,
	district.ShapesFile, district.GraphFile, district.JoinFile, district.VotesFile, district.IncumbentsFile,
	district.BlocksFile,
}

func cutKind(text string) (Kind, string, error) {
	name, rest, scoped := strings.Cut(text, ":")
	if !scoped {
		return "", text, nil
	}
	if !slices.Contains(kinds, Kind(name)) {
		return "", "", fmt.Errorf("%q is not one of %v", name, kinds)
	}
	return Kind(name), rest, nil
}

// ParseColumn reads "ROLE=HEADER" or "KIND:ROLE=HEADER".
func ParseColumn(text string) (Column, error) {
	role, header, _ := strings.Cut(text, "=")
	kind, role, err := cutKind(role)
	if err != nil {
		return Column{}, err
	}
	c := Column{Kind: kind, Role: strings.ToLower(strings.TrimSpace(role)), Header: strings.TrimSpace(header)}
	if c.Role == "name" {
		c.Role = heading.Candidate.Name
	}
	return c, validateColumn(c)
}

func validateColumn(c Column) error {
	if roles := heading.Names(); !slices.Contains(roles, c.Role) || c.Header == "" {
		return fmt.Errorf("want ROLE=HEADER, where ROLE is one of %s", strings.Join(roles, ", "))
	}
	return nil
}

// ParseFilter reads "COLUMN=VALUE" or "KIND:COLUMN=VALUE".
func ParseFilter(text string) (Filter, error) {
	header, value, found := strings.Cut(text, "=")
	f := Filter{Header: strings.TrimSpace(header), Value: strings.TrimSpace(value)}
	// A heading may have a colon of its own.
	if kind, rest, err := cutKind(header); err == nil {
		f.Kind, f.Header = kind, strings.TrimSpace(rest)
	}
	if !found || f.Header == "" {
		return Filter{}, errors.New("want COLUMN=VALUE, or KIND:COLUMN=VALUE for one kind of file")
	}
	return f, nil
}

// ParseBasis reads a list such as "cvap,any-part", which "KIND:" may precede.
func ParseBasis(text string) (Kind, Basis, error) {
	kind, text, err := cutKind(strings.ToLower(text))
	if err != nil {
		return "", Basis{}, err
	}
	var b Basis
	for word := range strings.SplitSeq(text, ",") {
		word = strings.TrimSpace(word)
		switch word {
		case heading.Adults, heading.Citizens, heading.Everyone:
			b.Population = word
		case heading.AnyPart, heading.Alone, heading.NHAlone, heading.NHAnyPart:
			b.Black = word
		default:
			return "", Basis{}, fmt.Errorf("%q is not vap, cvap, population, any-part, alone, nh-alone or nh-any-part",
				word)
		}
	}
	return kind, b, nil
}
