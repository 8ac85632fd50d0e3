// Package heading knows what columns' headings mean. It never looks at their cells.
package heading

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// Role is a part that a column can play, and the headings that ask for it.
// Counts of people have a grammar instead: see [Classify].
type Role struct {
	Name string // as --column takes it
	// Tiers are patterns over squashed headings. An earlier tier is preferred.
	Tiers []*regexp.Regexp
}

// Pattern matches a squashed heading that is, whole, one of the space-separated expressions.
func Pattern(expressions string) *regexp.Regexp {
	return regexp.MustCompile("^(" + strings.Join(strings.Fields(expressions), "|") + ")$")
}

func newRole(name string, tiers ...string) Role { return Role{name, lists.Map(tiers, Pattern)} }

// then returns the role with more tiers after its own.
func (r Role) then(tiers ...string) Role {
	return Role{r.Name, slices.Concat(r.Tiers, lists.Map(tiers, Pattern))}
}

// The roles of keys.
var (
	Year = newRole("year", `year electionyear yr`, `cycle electioncycle election electiondate`,
		`congress(no|num|number)? session cong`)
	State = newRole("state", `state`,
		`state(po|postal|abbr|abbrev|abbreviation|ab|code) stusab stusps postal(code)? st`,
		`statename`, `state(fips|fp)(code)?(20)? stfips fipsstate`, `statefp10`, `sab`)
	District = newRole("district",
		`district dist district(id|no|num|number|n|code) dist(no|num|id) cd cong(ressional)?dist(rict)?
		 assignment districtr`,
		`cd1\d\d(fp)? cd(19|20)\d\d cdfp (state)?(house|senate)district sld[ul](st)? hd sd (office)?seat(name)?`,
		`code districtname districtlabel`)
	// RowID serves as the district in a table that has no better column.
	RowID = newRole("district", `id`, `label`)
	Geoid = newRole("geoid", `geoid20(20)?`, `geoid`, `geoid\d\d geocode geoidfq`,
		`block(id|geoid|code)(20)? fips(code)? (county|tract|vtd|unit|precinct)(geoid|fips) block(20)?`)
	// Unit also takes identifiers that are not the Census Bureau's.
	Unit   = Geoid.then(`(unit|precinct|vtd|node)(id|key|code) gisjoin`, `id`, `unit precinct vtd node`, `county`)
	County = newRole("county", `county parish`, `countyfp(10|20)? county(fips|code|id|geoid) cntyfips`,
		`(county|parish)name`)
	Draw = newRole("draw", `draw`,
		`(plan|sim|simulation|sample|map)(id|no|num|number|index|name)? step iter iteration`)
	// PairEnd heads either unit of a pair of neighbours.
	PairEnd = newRole("geoid", `(src|nbr|from|to|source|target|neighbou?r)(geo)?(id|node|unit)?(10|20)?`)
	// Plan and Note are never guessed.
	Plan = newRole("plan")
	Note = newRole("note")
	// Members is the number of members that a district elects.
	Members = newRole("members",
		`members magnitude districtmagnitude dseats numb?(er)?(of)?(members|seats) nmembers votefor
		 numb?(er)?(of)?((to)?elect(ed)?|winners) nwinners toelect seats(up|available|open|tofill)`, `n?seats`)
	// Level is the Census Bureau's summary level.
	Level = newRole("level", `sumlev(el)? summarylevel geo(graphy|graphic)?level`)
)

// The roles of counts of people and of votes.
var (
	Population = newRole("population")
	VAP        = newRole("vap")
	BVAP       = newRole("bvap")
	HVAP       = newRole("hvap")
	Share      = newRole("share")
	Dem        = newRole("dem")
	Rep        = newRole("rep")
)

// The roles of outcomes.
var (
	Winner = newRole("winner",
		`(is|has|elected|elects)?(black|africanamerican)(winner|won|wins?|rep|representative|member)
		 (is|has|elected|elects)?(black|africanamerican)(elected|incumbent|candidatewon)
		 (winner|rep|representative|member|candidate)(is|was)?black (is|elected|elects)black brep cbc(member)?`)
	// Won may mean "a Black candidate won" or "this candidate won".
	Won   = newRole("winner", `winner won wins? elected outcome result y`)
	Black = newRole("winner", `black africanamerican`)
	Race  = newRole("race",
		`(winners?|rep|representative|member|candidate|cand|incumbent)(race|ethnicity)(or|and)?(ethnicity)?
		 raceof(the)?(winner|member|candidate)`,
		`race(or|and)?(ethnicity|eth)?`, `ethnicity`)
	Candidate = newRole("candidate", `candidate(name)? cand(name)?`,
		`(winner|member|rep|representative|incumbent)name representative member rep incumbent fullname`, `name`)
	// Party is a winner's or a candidate's.
	Party = newRole("party",
		`(winners?|winning|rep|representative|member|candidate|cand)party party(ofthe|of)?winner`,
		`partydetailed`, `party`, `party(line|name|affiliation|abbr(ev)?|code)`, `partysimplified`)
	Votes = newRole("votes", `candidatevotes candvotes`, `votes? votecount numvotes generalvotes votesreceived`)
	Stage = newRole("stage", `stage election(stage|type)`, `round`)
	// Contest has the headings that tell one contest or plan from another.
	Contest = newRole("contest", `sen(ate)? house .*chamber.* body .*office.* contest.* race(name|title|id)? post
		(election|ballot)(name|title) pos(ition)?(no|num|number)? seat.* term(type|length)
		level upper lower subdistrict (map|plan)(type|name)?`)
	// Version has those of them that can only mean another plan, or another chamber's.
	Version = newRole("plan", `(map|plan|scenario)(type|name|id)? chamber body`)
	Chamber = newRole("chamber", `chamber`, `body`)
	Office  = newRole("office", `office office(name|title)`, `chamber`)
)

// Names lists the roles that --column takes.
func Names() []string {
	return lists.Map([]Role{
		Year, State, District, Geoid, County, Population, VAP, BVAP, HVAP, Share, Dem, Rep,
		Winner, Race, Candidate, Party, Votes, Stage, Office, Chamber, Members, Draw, Plan, Note,
	}, func(r Role) string { return r.Name })
}

// Squash keeps a heading's letters and digits, in lower case.
func Squash(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// Matches reports whether a heading asks for the role.
func (r Role) Matches(heading string) bool { return r.matchesSquashed(Squash(heading)) }

func (r Role) matchesSquashed(squashed string) bool {
	return slices.ContainsFunc(r.Tiers, func(tier *regexp.Regexp) bool { return tier.MatchString(squashed) })
}

// IsKnown reports whether a cell is likely to be a heading, and not data.
func IsKnown(cell string) bool {
	// While the separator is being sought, whole rows of data come here.
	isRow := cell != "" && cell[0]-'0' <= 9 && strings.ContainsAny(cell, ",;|\t")
	if isRow || !strings.ContainsFunc(cell, unicode.IsLetter) {
		return false
	}
	squashed := Squash(cell)
	if len(cell) <= 2 { // ID and SD are also states
		return squashed == "cd"
	}
	roles := []Role{Year, State, District, Unit, Winner, Race, Candidate, Votes, Draw}
	if slices.ContainsFunc(roles, func(r Role) bool { return r.matchesSquashed(squashed) }) {
		return true
	}
	c := table.Column{Name: cell}
	m, counts := Classify(c)
	return counts && m.Universe != "" || CensusCellOf(c) != CensusCell{}
}

// Is reports whether a heading is the role's own name.
func (r Role) Is(heading string) bool { return Squash(heading) == r.Name }
