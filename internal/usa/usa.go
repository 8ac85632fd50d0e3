// Package usa knows the states, their codes and the named regions.
package usa

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// State is a state, the District of Columbia or a territory.
type State struct {
	FIPS       int
	Code, Name string
}

// Voting reports whether the state elects voting members of the House.
func (s State) Voting() bool { return s.FIPS != 11 && s.FIPS <= 56 }

var states = [...]State{
	{1, "AL", "Alabama"}, {2, "AK", "Alaska"}, {4, "AZ", "Arizona"}, {5, "AR", "Arkansas"},
	{6, "CA", "California"}, {8, "CO", "Colorado"}, {9, "CT", "Connecticut"}, {10, "DE", "Delaware"},
	{11, "DC", "District of Columbia"}, {12, "FL", "Florida"}, {13, "GA", "Georgia"}, {15, "HI", "Hawaii"},
	{16, "ID", "Idaho"}, {17, "IL", "Illinois"}, {18, "IN", "Indiana"}, {19, "IA", "Iowa"},
	{20, "KS", "Kansas"}, {21, "KY", "Kentucky"}, {22, "LA", "Louisiana"}, {23, "ME", "Maine"},
	{24, "MD", "Maryland"}, {25, "MA", "Massachusetts"}, {26, "MI", "Michigan"}, {27, "MN", "Minnesota"},
	{28, "MS", "Mississippi"}, {29, "MO", "Missouri"}, {30, "MT", "Montana"}, {31, "NE", "Nebraska"},
	{32, "NV", "Nevada"}, {33, "NH", "New Hampshire"}, {34, "NJ", "New Jersey"}, {35, "NM", "New Mexico"},
	{36, "NY", "New York"}, {37, "NC", "North Carolina"}, {38, "ND", "North Dakota"}, {39, "OH", "Ohio"},
	{40, "OK", "Oklahoma"}, {41, "OR", "Oregon"}, {42, "PA", "Pennsylvania"}, {44, "RI", "Rhode Island"},
	{45, "SC", "South Carolina"}, {46, "SD", "South Dakota"}, {47, "TN", "Tennessee"}, {48, "TX", "Texas"},
	{49, "UT", "Utah"}, {50, "VT", "Vermont"}, {51, "VA", "Virginia"}, {53, "WA", "Washington"},
	{54, "WV", "West Virginia"}, {55, "WI", "Wisconsin"}, {56, "WY", "Wyoming"},
	{60, "AS", "American Samoa"}, {66, "GU", "Guam"}, {69, "MP", "Northern Mariana Islands"},
	{72, "PR", "Puerto Rico"}, {78, "VI", "Virgin Islands"},
}

// ByFIPS finds a state by its FIPS code.
func ByFIPS(fips int) (State, bool) {
	i, ok := slices.BinarySearchFunc(states[:], fips, func(s State, fips int) int { return s.FIPS - fips })
	if !ok {
		return State{}, false
	}
	return states[i], true
}

// Find reads a postal code, a name or a FIPS code, in any letter case.
func Find(text string) (State, bool) {
	for _, s := range &states {
		if s.Code == text {
			return s, true
		}
	}
	if fips, err := strconv.Atoi(strings.TrimSuffix(strings.TrimSpace(text), ".0")); err == nil {
		return ByFIPS(fips)
	}
	text = strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(text), ".", ""), "_", " ")
	text = strings.TrimPrefix(strings.Join(strings.Fields(text), " "), "us ")
	for _, s := range &states {
		if strings.EqualFold(s.Code, text) || strings.EqualFold(s.Name, text) {
			return s, true
		}
	}
	return State{}, false
}

// Name returns the name for a postal code, or the code if it is unknown.
func Name(code string) string {
	s, _ := Find(code)
	return cmp.Or(s.Name, code)
}

// The names of the regions.
const (
	DeepSouth = "deep-south"
	South     = "south"
)

// Region returns the postal codes of a named region, or nil.
func Region(name string) []string {
	switch name {
	case DeepSouth:
		return []string{"AL", "GA", "LA", "MS", "SC"}
	case South:
		return append(Region(DeepSouth), "AR", "FL", "NC", "TN", "TX", "VA")
	}
	return nil
}

// Expand turns a list of states and regions into sorted postal codes.
func Expand(names []string) ([]string, error) {
	var codes []string
	for _, name := range names {
		if region := Region(strings.ToLower(strings.TrimSpace(name))); region != nil {
			codes = append(codes, region...)
		} else if s, ok := Find(name); ok {
			codes = append(codes, s.Code)
		} else {
			return nil, fmt.Errorf("%q is not a state, %s or %s", name, South, DeepSouth)
		}
	}
	slices.Sort(codes)
	return slices.Compact(codes), nil
}
