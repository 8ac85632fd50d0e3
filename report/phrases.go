package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

const (
	plansInProse  = 3 // the most plans that a sentence names
	statesInProse = 3
	listedNames   = 8 // the most units or pieces that a sentence names

	// foundName is what a sentence calls the search's plan.
	foundName = "the best map found"
)

var (
	namesAPlan  = regexp.MustCompile(`(?i)\b(plan|map)\b`)
	wardHeading = regexp.MustCompile(`(?i)^wards?[ _.]?(id|no|num|number|name)?[\W\d_]*$`)
	// plainLabel is such as "2021 plan", which reads well with no quotation marks.
	plainLabel = regexp.MustCompile(`^(?:[Tt]he )?([\w -]+ (?:plan|map))$`)
)

func planName(name string) string {
	switch {
	case name == "enacted":
		return "the enacted plan"
	case name == "plan":
		return "the plan"
	case plainLabel.MatchString(name):
		return plainLabel.ReplaceAllString(name, "the $1")
	case namesAPlan.MatchString(name):
		return "“" + name + "”"
	}
	return "the plan “" + name + "”"
}

// shownName is a plan's name in a table or a figure.
func shownName(name string) string {
	if name == "enacted" {
		return "Enacted plan"
	}
	return name
}

func capitalised(text string) string {
	if text == "" || text[0] < 'a' || text[0] > 'z' {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// sentences joins those that are not empty into a paragraph.
func sentences(texts ...string) string { return strings.Join(nonEmpty(texts), " ") }

func nonEmpty(texts []string) []string {
	return lists.Filter(texts, func(text string) bool { return text != "" })
}

func inBrackets(text string) string {
	if text == "" {
		return ""
	}
	return " (" + text + ")"
}

func atMostCutEdges(limit int) string { return "at most " + words.Count(limit, "cut edge") }

func withInterval(d digits, i *optimize.Interval) string {
	if i == nil {
		return ""
	}
	return " (95% interval " + d.span(i) + ")"
}

func levelsPhrase(levels []optimize.Level) string {
	var parts []string
	for _, l := range slices.Backward(levels) {
		parts = append(parts, fmt.Sprintf("%s at %s", words.Number(l.Count), words.Percent(l.Share)))
	}
	return words.List(parts, 3)
}

// joinedPhrase lists the units that count as neighbours with no border. It is "" if there are none.
func joinedPhrase(g *optimize.Graph) string {
	if g == nil {
		return ""
	}
	pairs := lists.Map(g.Joined, func(pair [2]string) string { return pair[0] + " with " + pair[1] })
	return words.List(pairs, listedNames)
}

// noun is what a state's units are called.
type noun struct{ one, many string }

func countyIn(state string) noun {
	if state == "LA" {
		return noun{"parish", "parishes"}
	}
	return noun{"county", "counties"}
}

// districtIn follows the first plan's own heading.
func districtIn(inputs []district.Input) noun {
	plan := lists.First(inputs, func(in district.Input) bool { return in.Kind == district.PlanFile })
	for _, c := range plan.Columns {
		if c.Role == "district" && wardHeading.MatchString(c.Header) {
			return noun{"ward", "wards"}
		}
	}
	return noun{"district", "districts"}
}

func nounOf(kind district.UnitKind, county noun) noun {
	switch kind {
	case district.Blocks:
		return noun{"block", "blocks"}
	case district.Precincts:
		return noun{"precinct", "precincts"}
	case district.Counties:
		return county
	}
	return noun{"unit", "units"}
}

// after is the form that follows a number.
func (n noun) after(count int) string {
	if count == 1 {
		return n.one
	}
	return n.many
}

func (n noun) count(count int) string { return words.Number(count) + " " + n.after(count) }

// with puts an adjective before the noun.
func (n noun) with(adjective string) noun {
	return noun{adjective + " " + n.one, adjective + " " + n.many}
}

func (n noun) countOrNo(count int) string {
	if count == 0 {
		return "no " + n.one
	}
	return n.count(count)
}

// either chooses between two wordings.
func either(condition bool, ifSo, ifNot string) string {
	if condition {
		return ifSo
	}
	return ifNot
}

func listAll(texts []string) string { return words.List(texts, len(texts)) }

// signed gives a difference its sign.
func (d digits) signed(x float64) string {
	return either(d.round(x) > 0, "+", "") + strings.Replace(d.number(x), "-", "−", 1)
}

// moreOrLess writes a difference between two figures as they are printed.
func (d digits) moreOrLess(score, other float64) string {
	lead := d.leadOver(score, other)
	if lead == 0 {
		return "about the same"
	}
	return d.number(math.Abs(lead)) + either(lead > 0, " more", " less")
}

// extent writes the least and the greatest of some values, once if they print alike. It is "" if there are none.
func extent(values []float64, write func(float64) string, between string) string {
	if len(values) == 0 {
		return ""
	}
	ends := []string{write(slices.Min(values)), write(slices.Max(values))}
	return strings.Join(slices.Compact(ends), between)
}
