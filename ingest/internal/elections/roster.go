package elections

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

var (
	mentionsVotes = heading.Pattern(`.*(vote|margin|turnout|ballot).* .*(dem|rep|gop|biden|trump).*(pct|percent|share).*
		(pct|percent|share)(dem|rep|gop).* [dr](pct|percent|share)?`)
	partyHeading = heading.Pattern(`.*party.* incumbent winner`)
	republican   = heading.Pattern(`r rep gop republican(party)?`)
)

// checkRoster refuses a table with no outcome that looks like anything but a roster.
func checkRoster(f *source.File, keys *seats.Table) error {
	others := f.Others(slices.Concat(keys.All(), f.Notes()))
	numeric := lists.Filter(others, func(c *frame.Column) bool { return source.Most(c, source.IsNumeral) })
	counts := lists.Filter(numeric, func(c *frame.Column) bool {
		_, ofParty := heading.ClassifyParty(c.Heading)
		return ofParty || mentionsVotes.MatchString(heading.Squash(c.Name()))
	})
	countsVotes := len(counts) > 0
	bySeat := lists.Group(keys.Rows, func(r seats.Row) seats.Key { return r.Key })
	contested := lists.Count(bySeat, func(rows []seats.Row) bool { return len(rows) > 1 })
	if f.Peek(heading.Candidate) != nil && rule.AreReturns(len(bySeat), contested, countsVotes, len(numeric) > 0) {
		return f.Log.Errorf("these look like returns, but no heading says which of %s holds each candidate's votes: "+
			"name one with --column votes=HEADER, or add some up with --column votes=A+B", source.List(numeric))
	}
	couldSay := func(c *frame.Column) bool { return source.All(c, isWonOrLost) || holdsRaces(c, false) }
	if flags := lists.Filter(others, couldSay); flags != nil {
		return f.Log.Errorf("no heading says who won, but %s could: name one with --column winner=HEADER or "+
			"--column race=HEADER, or set it aside with --column note=HEADER", source.List(flags))
	}
	isRepublican := func(cell *table.Cell) bool { return republican.MatchString(heading.Squash(cell.String())) }
	republicans := 0
	for _, c := range f.Headed(partyHeading) {
		count, _ := source.Tally(c, isRepublican)
		if count > republicans {
			republicans, counts = count, append(counts, c)
		}
	}
	if !rule.MayBeRoster(countsVotes, f.Rows, republicans) {
		return f.Log.Errorf("found no column that says whether each winner is Black, and by %s these are party returns, "+
			"not a roster of the districts with Black members: add such a column, or the winners' names and --members. "+
			"If it is a roster, set those columns aside with --column note=HEADER", source.List(counts))
	}
	return nil
}
