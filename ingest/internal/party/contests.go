package party

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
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

const onlyShares = "its party columns hold shares of the vote, not votes"

// contest is the columns of each party in one election.
type contest struct {
	dem, rep []*frame.Column
	rivals   bool // a party has several columns, which are not different candidates'
}

// findContests returns the contests that have both parties' votes, by name, and
// why each of the others cannot be read.
func findContests(f *source.File) (contests map[string]*contest, unread map[string]string) {
	contests, unread = map[string]*contest{}, map[string]string{}
	byCandidate := map[string]bool{}
	for _, column := range f.Columns {
		said, ok := heading.ClassifyParty(column.Heading)
		if !ok || !source.Most(column, source.IsNumeral) {
			continue
		}
		// Candidates' columns take the place of any that sum them up.
		isCandidate := said.Candidate != ""
		if contests[said.Contest] == nil || isCandidate && !byCandidate[said.Contest] {
			contests[said.Contest], byCandidate[said.Contest] = &contest{}, isCandidate
		}
		own := &contests[said.Contest].rep
		if said.Democratic {
			own = &contests[said.Contest].dem
		}
		repeats := func(other *frame.Column) bool { return !isCandidate && frame.Equal(column, other) }
		if isCandidate == byCandidate[said.Contest] && !slices.ContainsFunc(*own, repeats) {
			*own = append(*own, column)
		}
	}
	for name, c := range contests {
		// A table may give a contest twice, as votes and as percents.
		dem, rep := withCounts(c.dem, c.rep), withCounts(c.rep, c.dem)
		if dem == nil || rep == nil {
			unread[name] = onlyShares
			if c.dem == nil || c.rep == nil {
				unread[name] = "only one party has a column of votes"
			}
			delete(contests, name)
		}
		// A party has one nominee for president, so a second column is something else.
		maySplit := byCandidate[name] && !isForPresident(name)
		c.dem, c.rep, c.rivals = dem, rep, len(dem)+len(rep) > 2 && !maySplit
	}
	return contests, unread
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
	return slices.Concat(own, lists.FlatMap(own, func(major *frame.Column) []*frame.Column {
		said, _ := heading.ClassifyParty(major.Heading)
		return lists.Filter(f.Columns, func(c *frame.Column) bool { return said.IsMinorLine(c.Heading) })
	}))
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

// nearestPresident returns the presidential contest whose year is nearest to that of the wanted one, or "".
// A tie goes to the later.
func nearestPresident(names []string, wanted string) (nearest string) {
	yearOf := func(name string) float64 { return float64(label.OnlyYear(name)) }
	distance := func(name string) float64 { return math.Abs(yearOf(name) - yearOf(wanted)) }
	for _, name := range names {
		if isForPresident(name) && (nearest == "" || distance(name) <= distance(nearest)) {
			nearest = name
		}
	}
	return nearest
}

func isForPresident(contest string) bool { return strings.HasSuffix(contest, "president") }
