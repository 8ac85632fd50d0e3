package rule

import (
	"cmp"
	"math"
	"slices"
)

// Races is the evidence on a column that may give the winners' races.
type Races struct {
	Rows     int
	Familiar int // are a race, or its initial
	Spelt    int // are a race in words, or B for Black
	// Headed is set if the heading says race or ethnicity.
	Headed bool
}

// HoldsRaces reports whether a column holds races. Most of its cells must be
// races. Initials alone, such as W and L, could be anything, and need the heading.
func HoldsRaces(r Races) bool {
	return 2*r.Familiar > r.Rows && (r.Headed || r.Spelt > 0)
}

// MayBeRoster reports whether a table with no outcome could list the districts
// that elected Black members. It could not if it counts votes, or if at least two
// of its rows, and over a third of them, are Republican: then it lists every kind of winner.
func MayBeRoster(countsVotes bool, rows, republicans int) bool {
	return !countsVotes && (republicans < 2 || 3*republicans <= rows)
}

// AreReturns reports whether a table of names by seat lists rivals, and not members.
// It does if it counts votes and some seat has several rows, or if it holds any
// numbers and most seats have.
func AreReturns(seats, withSeveralRows int, countsVotes, holdsNumbers bool) bool {
	return countsVotes && withSeveralRows > 0 || holdsNumbers && 2*withSeveralRows > seats
}

// Namesakes is the evidence on two spellings, in one contest, that could be one name.
type Namesakes struct {
	ShareParty, BothHaveParty bool
	SharePlace                bool // some place lists both
}

// AreOneCandidate reports whether they are one person's: they share a party, or else
// no party tells them apart and no place lists both.
func AreOneCandidate(n Namesakes) bool {
	return n.ShareParty || !n.BothHaveParty && !n.SharePlace
}

// IsTooLongForRoster reports whether a roster names so many of the districts that it
// must list every member: all of them, or more than 20 and over three in four.
func IsTooLongForRoster(listed, unlisted int) bool {
	const few = 20
	return listed > 0 && unlisted == 0 || listed > few && listed > 3*unlisted
}

// Division is the evidence on a column that sorts each seat's candidates into groups.
type Division struct {
	// Headed is set if the heading names a chamber, an office or a post.
	Headed bool
	Seats  int // that it divides
	// These count the divided seats by what their groups look like.
	WinnerInEach int // each group has one marked winner
	TwoContested int // two groups or more have rival candidates
	OneContested int // exactly one group has
}

// Separation is whether a column divides a seat's rows into separate contests.
type Separation int

// A column that separates must be settled by the user, and one that may is warned of.
const (
	DoesNotSeparate Separation = iota
	MaySeparate
	Separates
)

// SeparationOf judges such a column. It separates contests if its heading says so,
// or if in at least half the seats that it divides the groups look like contests:
// each has a winner, or two have rivals. It may if one group has rivals. A column
// that gives each candidate a value of their own only describes them.
func SeparationOf(d Division) Separation {
	half := func(seats int) bool { return 2*seats >= d.Seats }
	switch {
	case d.Seats == 0:
		return DoesNotSeparate
	case d.Headed, half(d.WinnerInEach), half(d.TwoContested):
		return Separates
	case half(d.OneContested + d.TwoContested):
		return MaySeparate
	}
	return DoesNotSeparate
}

// Subtotal is the evidence on the rows of one place or mode, beside the others
// that it could be the total of.
type Subtotal struct {
	Equal      bool // to the others' sum, for each of its candidates
	Candidates int  // for whom it has votes
	Others     int  // places or modes with votes
	Votes      float64
	// Marked is set if it is labelled as a total, or left blank where the others are named.
	Marked bool
}

// ProvesTotal reports whether the arithmetic shows those rows to be a total. They
// must equal the others. With a mark, that must hold over two others or for two
// candidates. Without one, it must hold over two others, in numbers too large for chance.
func ProvesTotal(s Subtotal) bool {
	if s.Marked {
		return s.Equal && (s.Others >= 2 || s.Candidates >= 2)
	}
	return s.Equal && s.Others >= 2 && s.Votes >= beyondChance
}

// MostHidden is the most votes that a count hidden for the voters' privacy is taken to hold.
const MostHidden = 100

// CouldOvertake reports whether a candidate's hidden counts could close a gap.
func CouldOvertake(gap float64, hiddenCounts int) bool {
	return hiddenCounts > 0 && gap <= MostHidden*float64(hiddenCounts)
}

// IsWholeRecount reports whether a recount covers a seat, and not just some of its
// precincts: it has at least nine in ten of the first count's votes.
func IsWholeRecount(recounted, counted float64) bool { return 10*recounted >= 9*counted }

// NeedsMajority reports whether a state's law asked for a majority in a year's November election to the
// U.S. House, and otherwise for a runoff or a ranked count. A year of 0 stands for today.
func NeedsMajority(state string, year int) bool {
	spans := map[string][][2]int{
		"LA": {{1978, 2006}, {2012, math.MaxInt}}, // in 2008 and 2010 it elected by plurality
		"GA": {{1964, 1994}, {2006, math.MaxInt}},
		"ME": {{2018, math.MaxInt}},
		"AK": {{2022, math.MaxInt}},
	}
	year = cmp.Or(year, math.MaxInt)
	return slices.ContainsFunc(spans[state], func(span [2]int) bool { return span[0] <= year && year <= span[1] })
}

// SpecialNeedsMajority reports whether a state's special elections are open to all, with a runoff to follow.
func SpecialNeedsMajority(state string) bool {
	return slices.Contains([]string{"GA", "LA", "MS", "TX"}, state)
}

// IsPlausibleTurnout reports whether a county's or a district's two parties' votes fit its adults. Under one in ten
// is too few. Over six in five is too many, even for a place that has grown since its census. A hamlet may have any.
func IsPlausibleTurnout(votes, adults float64) bool {
	const hamlet = 500
	return max(votes, adults) < hamlet || 10*votes >= adults && 5*votes <= 6*adults
}
