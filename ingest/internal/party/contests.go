package party

import (
	"cmp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
)

// Only rolls of voters have these. Returns may count blank ballots too, but then their headings say votes.
var (
	noParty    = heading.Pattern(`npa npp unaffiliated una unaf noparty(affiliation|preference)? dcl dts decline.*`)
	enrolments = heading.Pattern(`blanks? ind(ependents?)? (total|tot)?reg(istered|istration)?(voters|total)?
		.*enrol.* (in)?active`)
)

// contest is the columns of each party in one election.
type contest struct {
	dem, rep []*frame.Column
	rivals   bool // a party has several columns, which are not different candidates'
}

// findContests returns the contests that have both parties' votes, by name, and
// whether any had only shares.
func findContests(f *source.File) (contests map[string]*contest, shares bool) {
	contests = map[string]*contest{}
	byCandidate := map[string]bool{}
	for _, column := range f.Columns {
		said, ok := heading.ClassifyParty(column.Heading)
		if !ok || !source.Most(column, source.IsNumeral) {
			continue
		}
		c := cmp.Or(contests[said.Contest], &contest{})
		contests[said.Contest], byCandidate[said.Contest] = c, said.Candidate != ""
		if said.Democratic {
			c.dem = append(c.dem, column)
		} else {
			c.rep = append(c.rep, column)
		}
	}
	for name, c := range contests {
		// A table may give a contest twice, as votes and as percents.
		dem, rep := withCounts(c.dem, c.rep), withCounts(c.rep, c.dem)
		if dem == nil || rep == nil {
			shares = shares || c.dem != nil && c.rep != nil
			delete(contests, name)
		}
		c.dem, c.rep, c.rivals = dem, rep, len(dem)+len(rep) > 2 && !byCandidate[name]
	}
	return contests, shares
}

// withCounts returns those of a party's columns that make a pair of counts with each of the other's.
func withCounts(own, other []*frame.Column) []*frame.Column {
	return lists.Filter(own, func(a *frame.Column) bool {
		return other != nil && !slices.ContainsFunc(other, func(b *frame.Column) bool { return !areCounts(a, b) })
	})
}

// areCounts judges two columns that may yet turn out to hold shares.
func areCounts(a, b *frame.Column) bool {
	dem, rep := source.AnyNumbers(a, 0), source.AnyNumbers(b, 0)
	var largestPair float64
	for row := range dem.Rows() {
		largestPair = max(largestPair, dem.Value(row)+rep.Value(row))
	}
	return rule.AreVoteCounts(dem.Spread(), rep.Spread(), largestPair)
}

// contestOf names the contests of all the columns that say theirs.
func contestOf(dem, rep []*frame.Column) string {
	var names []string
	year, swapped := "", false
	for i, c := range slices.Concat(dem, rep) {
		if said, ok := heading.ClassifyParty(c.Heading); ok {
			names, year = append(names, said.Contest), cmp.Or(said.NominatedIn, year)
			swapped = swapped || said.Democratic != (i < len(dem))
		}
	}
	for i, name := range names {
		if name == "president" {
			names[i] = heading.NameContest(year, name)
		}
	}
	names = lists.Filter(names, func(name string) bool { return name != "" })
	slices.Sort(names)
	name := strings.Join(slices.Compact(names), " and ")
	if swapped {
		return cmp.Or(name, "an election") + " with the parties swapped"
	}
	return name
}

// signsOfRegistration returns the columns that suggest that a contest with no name is a roll of voters.
func signsOfRegistration(f *source.File, c *contest) []*frame.Column {
	if contestInColumns(f) != "" {
		return nil
	}
	if strings.Contains(heading.Squash(c.dem[0].Name()), "vote") {
		return f.Headed(noParty)
	}
	return append(f.Headed(noParty), f.Headed(enrolments)...)
}

// withMinorLines adds the columns in which other parties nominated the same candidates.
func withMinorLines(f *source.File, own []*frame.Column) []*frame.Column {
	return append(own, lists.Filter(f.Columns, func(c *frame.Column) bool {
		return slices.ContainsFunc(own, func(major *frame.Column) bool {
			said, _ := heading.ClassifyParty(major.Heading)
			return said.IsMinorLine(c.Heading)
		})
	})...)
}

// contestInColumns names the contest of a file of votes by its year and office, where each is the same in every row.
func contestInColumns(f *source.File) string {
	only := func(c *frame.Column) string {
		if f.Kind != district.VotesFile || c == nil || !c.HasAtMost(1) {
			return ""
		}
		return c.Text(0)
	}
	return heading.NameContest(only(f.Called("year")), only(f.Called("office")))
}
