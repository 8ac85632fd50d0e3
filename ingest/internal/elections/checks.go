package elections

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// A tally by candidate is only as good as the names. This file checks its winner in other ways.

// doubt says why the leaders may not have won, or returns "".
func (r *returns) doubt(c *contest, won []int, votes []float64) string {
	first, all := won[0], sumOf(votes)
	withVotes := lists.Count(votes, func(v float64) bool { return v != 0 })
	isSum := rule.Subtotal{Equal: 2*votes[first] == all, Others: withVotes - 1, Votes: votes[first]}
	switch {
	case !isMajor(r.partyOf(c, first)) && rule.ProvesTotal(isSum):
		return "a leader with no party whose votes are the sum of the others'"
	case c.key.State == "LA" && c.lacksMajority(first, votes):
		return fmt.Sprintf("a leader with %s, and no runoff", words.Percent(votes[first]/all))
	}
	return r.againstParties(c, won, votes)
}

func isMajor(party district.Party) bool {
	return party == district.Democratic || party == district.Republican
}

// lacksMajority reports whether the state's law would call for another round.
func (c *contest) lacksMajority(leader int, votes []float64) bool {
	needed := rule.NeedsMajority(c.key.State, c.key.Year) || c.round == special && rule.SpecialNeedsMajority(c.key.State)
	return needed && c.members == 1 && c.round <= recount && c.round != specialRunoff && 2*votes[leader] < sumOf(votes)
}

// againstParties makes the second tally, by party. Losers who could be of one party, or one fusion ticket, may
// together pass the winner only if they are shown to be rivals: some place lists both, and their names are unlike.
func (r *returns) againstParties(c *contest, won []int, votes []float64) string {
	lost, last := ranking(votes)[len(won):], won[len(won)-1]
	lost = lists.Filter(lost, func(place int) bool { return votes[place] > 0 })
	if sumOf(lists.Pick(votes, lost)) < votes[last] {
		return ""
	}
	areRivals := r.rivalry(c)
	parties := lists.Times(len(votes), func(i int) district.Party { return r.partyOf(c, i) })
	for i, place := range lost {
		own, together := c.candidates[place], votes[place]
		for _, other := range lost[i+1:] {
			theirs := c.candidates[other]
			opposed := parties[place] != parties[other] && isMajor(parties[place]) && isMajor(parties[other])
			if own.resembles(theirs) ||
				!opposed && (own.person().isLike(theirs.person()) || !areRivals(place, other)) {
				together += votes[other]
			}
		}
		if together >= votes[last] {
			return fmt.Sprintf("%q leads by name, with %s to %s, but %q leads by party, with %s, if names like it are "+
				"one candidate's", c.candidates[last].name, words.Number(votes[last]), words.Number(votes[place]),
				own.name, words.Number(together))
		}
	}
	return ""
}

// rivalry returns a function that reports whether some place gives votes to both of two candidates.
func (r *returns) rivalry(c *contest) func(a, b int) bool {
	columns := slices.Concat(r.placeColumns, r.file.Notes())
	places := lists.Times(len(c.candidates), func(int) map[string]bool { return map[string]bool{} })
	for _, l := range c.lines {
		if l.votes > 0 {
			places[l.candidate][placeKey(columns, l.row, 0)] = true
		}
	}
	return func(a, b int) bool {
		return slices.ContainsFunc(slices.Collect(maps.Keys(places[a])), func(place string) bool {
			return places[b][place]
		})
	}
}

// againstMark says why a marked winner cannot stand, or returns "". That is when another has a majority, in a
// state with no later count.
func (c *contest) againstMark(won []int, votes []float64) string {
	leader, marked := ranking(votes)[0], c.candidates[won[0]]
	if len(won) > 1 || leader == won[0] || marked.uncounted || marked.hidden > 0 ||
		2*votes[leader] <= sumOf(votes) || rule.NeedsMajority(c.key.State, c.key.Year) ||
		c.candidates[leader].parties == nil && marked.parties != nil {
		return ""
	}
	return fmt.Sprintf("%q is marked as the winner, with %s, but %q has a majority, with %s",
		marked.name, words.Number(votes[won[0]]), c.candidates[leader].name, words.Number(votes[leader]))
}

// caution says why a winner who stands should yet be checked, or returns "".
func (r *returns) caution(c *contest, won []int, votes []float64) string {
	order, winner := ranking(votes), c.candidates[won[0]]
	name := strconv.Quote(words.Clip(winner.name, 60))
	switch {
	case r.outcomes.won != nil && len(won) == 1 && votes[order[0]] > votes[won[0]] && !winner.uncounted:
		return fmt.Sprintf("%s is marked as the winner, with %s, but %q has %s",
			name, words.Number(votes[won[0]]), c.candidates[order[0]].name, words.Number(votes[order[0]]))
	case r.outcomes.won != nil || len(order) < 2:
		return ""
	case c.lacksMajority(won[0], votes):
		return name + " has no majority, so a runoff or a ranked count decided it"
	case winner.parties == nil && c.candidates[order[1]].parties != nil:
		return name + " has no party, and may be a count of ballots"
	}
	return ""
}

// unexplained returns the most votes on a row with no name, unless that is the total of its place or its contest.
func (r *returns) unexplained(c *contest) (most float64) {
	if c.nameless == nil {
		return 0
	}
	sums, all := map[string]float64{}, sumOf(r.tallies(c)[0])
	for _, l := range c.lines {
		sums[r.placeOf(l)] += l.votes
	}
	for _, l := range c.nameless {
		if len(c.candidates) < 2 || l.votes != sums[r.placeOf(l)] && l.votes != all {
			most = max(most, l.votes)
		}
	}
	return most
}
