// Package rules holds the rules that plans may be held to, besides contiguity.
// A rule that is not in a list does not apply.
package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/words"
)

// Rule is a limit on one measure of a plan.
type Rule struct {
	// Name is that of the rule's flag, such as "max-cut-edges".
	Name  string  `json:"name"`
	Limit float64 `json:"limit"`
	// From is "given", "default", "plan" or "sample".
	From string `json:"from"`
	// Asked is the plan's own measure, if the Limit had to be loosened from it.
	Asked *float64 `json:"asked,omitempty"`
	// A rule on parties counts the districts that give Party more than Share of the two parties' votes.
	Party string  `json:"party,omitempty"`
	Share float64 `json:"share,omitempty"`
	// AskedShare is the floor that the plan's seats gave, if the Share had to be lowered from it.
	AskedShare float64 `json:"asked_share,omitempty"`
}

// UsualTolerance is the default, unless the units have one of their own.
const UsualTolerance = 0.005

// These say where a limit came from.
const (
	Given      = "given"
	Default    = "default"
	FromPlan   = "plan"
	FromSample = "sample"
)

func place(name string) int {
	return slices.IndexFunc(kinds, func(k kind) bool { return k.name == name })
}

// Title names a rule in a few words, such as "county splits". One that this version does not know goes by its name.
func Title(name string) string {
	return cmp.Or(lists.First(kinds, func(k kind) bool { return k.name == name }).title, name)
}

// Needs returns what a rule must know of a place.
func Needs(r Rule) Need { return kinds[place(r.Name)].need }

// OfShape names the rules whose limits --like-plan takes from the first plan.
func OfShape() []string {
	ofShape := lists.Filter(kinds, func(k kind) bool { return k.ofShape })
	return lists.Map(ofShape, func(k kind) string { return k.name })
}

// Validate refuses a limit that is outside its measure's range.
func Validate(r Rule) error {
	switch {
	case kinds[place(r.Name)].isShare && !(r.Limit >= 0 && r.Limit <= 1):
		return fmt.Errorf("--%s must be from 0 to 1", r.Name)
	case !(r.Limit >= 0):
		return fmt.Errorf("--%s must not be negative", r.Name)
	}
	return nil
}

// Value returns the measure of a plan that a rule limits, or nil if it is not known.
func Value(r Rule, p *measure.Plan) *float64 { return kinds[place(r.Name)].of(r, p) }

// Miss returns how far a plan is past a rule's limit: 0 if it meets the rule, and nil if that is not known.
func Miss(r Rule, p *measure.Plan) *float64 {
	value, k := Value(r, p), kinds[place(r.Name)]
	switch {
	case value == nil:
		return nil
	case k.side != atLeast && *value > r.Limit+k.rounding:
		return new(*value - r.Limit)
	case k.side != atMost && *value < r.Limit-k.rounding:
		return new(r.Limit - *value)
	}
	return new(0.0)
}

// Words says what a rule asks for, as in "at most 6 county splits".
func Words(r Rule) string { return kinds[place(r.Name)].asks(r) }

// Has says what a plan has of a rule's measure, as in "7 county splits".
func Has(r Rule, p *measure.Plan) string {
	if value := Value(r, p); value != nil {
		return kinds[place(r.Name)].has(r, *value)
	}
	return "no such measure"
}

// IsLoose reports whether a rule may be loosened: it must be one of those that make maps like a plan.
func IsLoose(r Rule) bool { return r.From == FromPlan && kinds[place(r.Name)].ofShape }

// List is the rules of one place.
type List []Rule

// With returns the list with one more rule.
func (l List) With(r Rule) List {
	longer := append(slices.Clone(l), r)
	slices.SortStableFunc(longer, func(a, b Rule) int { return place(a.Name) - place(b.Name) })
	return longer
}

// Only returns the rules that have one of these names.
func (l List) Only(names ...string) List {
	return slices.DeleteFunc(slices.Clone(l), func(r Rule) bool { return !slices.Contains(names, r.Name) })
}

// Without returns the rules that have another name.
func (l List) Without(name string) List {
	return lists.Without(l, func(r Rule) bool { return r.Name == name })
}

// Firm returns the rules that may not be loosened.
func (l List) Firm() List { return lists.Without(l, IsLoose) }

// LoosenedTo returns the list with each loose rule given way, as far as a plan needs.
func (l List) LoosenedTo(p *measure.Plan) List {
	return lists.Map(l, func(r Rule) Rule {
		if miss := Miss(r, p); IsLoose(r) && miss != nil && *miss > 0 {
			r.Asked, r.Limit = cmp.Or(r.Asked, new(r.Limit)), *Value(r, p)
		}
		return r
	})
}

// Nearest returns the plan that misses the firm rules least and then all of them, in shares of their limits.
func (l List) Nearest(plans []*measure.Plan) *measure.Plan {
	distance := func(list List, p *measure.Plan) float64 {
		return lists.Sum(list, func(r Rule) float64 { return *cmp.Or(Miss(r, p), new(1.0)) / cmp.Or(r.Limit, 1) })
	}
	return slices.MinFunc(plans, func(a, b *measure.Plan) int {
		return cmp.Or(
			cmp.Compare(distance(l.Firm(), a), distance(l.Firm(), b)),
			cmp.Compare(distance(l, a), distance(l, b)),
		)
	})
}

// Count returns the limit of a rule on a count, or nil if there is no such rule.
func (l List) Count(name string) *int {
	for _, r := range l.Only(name) {
		return new(int(r.Limit))
	}
	return nil
}

// Need reports whether any rule has this need.
func (l List) Need(need Need) bool {
	return slices.ContainsFunc(l, func(r Rule) bool { return Needs(r) == need })
}

// Demands states the rules as the sampler and the search steer by them.
func (l List) Demands(g measure.Geography, seats int) (all []demand.Demand) {
	if len(l.Only(MatchSafety)) > 0 { // the floors imply the split
		l = l.Without(MatchParty)
	}
	for _, r := range l {
		if demands := kinds[place(r.Name)].demands; demands != nil {
			for _, d := range demands(r, g, seats) {
				d.Loose = IsLoose(r)
				all = append(all, d)
			}
		}
	}
	return all
}

// Check returns an obstacle if plain arithmetic shows that no plan meets the rules.
func (l List) Check(units *district.Units, seats int) *note.Obstacle {
	for _, r := range l {
		if impossible := kinds[place(r.Name)].impossible; impossible != nil {
			if why := impossible(r, l, units, seats); why != "" {
				return &note.Obstacle{
					Reason: "no plan exists: " + why, Advice: "Ask less of --" + r.Name, Setting: r.Name,
				}
			}
		}
	}
	return nil
}

// MetBy reports whether a plan is known to meet every rule.
func (l List) MetBy(p *measure.Plan) bool {
	return !slices.ContainsFunc(l, func(r Rule) bool {
		miss := Miss(r, p)
		return miss == nil || *miss > 0
	})
}

// Words says what a plan that is drawn under the rules must meet.
func (l List) Words() string {
	return "contiguous districts, " + words.List(lists.Map(l, Words), len(l))
}
