package districts

import (
	"maps"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/internal/lists"
)

// group is the sum of some districts.
type group struct {
	rule.Sum
	count  int
	shares float64
}

// groups sums the districts by state and year, by year, by state, and all together.
type groups map[seats.Key]group

func scopes(key seats.Key) []seats.Key {
	return slices.Compact([]seats.Key{key.Chamber(), {State: key.State}, {Year: key.Year}, {}})
}

func sumRows(rows []counted) groups {
	sums := groups{}
	for _, c := range rows {
		if label.SoundsLikeTotal(c.key.Name) {
			continue
		}
		for _, scope := range scopes(c.key) {
			g := sums[scope]
			g.Add(c.Counts)
			sums[scope] = group{g.Sum, g.count + 1, g.shares + c.Share}
		}
	}
	return sums
}

// leaveTotals leaves out the rows that sum up others, and any district 0 that is no district.
func (r *reader) leaveTotals() {
	sums := sumRows(r.rows)
	r.rows = slices.DeleteFunc(r.rows, func(c counted) bool { return r.leavesAsSum(c, sums) })
	sums = sumRows(r.rows)
	r.rows = slices.DeleteFunc(r.rows, func(c counted) bool {
		return label.SoundsLikeTotal(c.key.Name) && r.leavesAsLabelled(c, sums) ||
			c.key.Name == label.AtLarge && r.leavesAsUnassigned(c, sums[c.key.Chamber()])
	})
	r.file.WarnOfFailedTotals(lists.Without(r.totals, func(row int) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(sums)), func(g group) bool {
			adults, n := r.people.Adults(row), float64(g.count)
			return math.Abs(adults-g.VAP) <= n || math.Abs(adults-g.VAP-r.unassigned) <= n ||
				math.Abs(adults-g.VAP/n) <= 1
		})
	}))
	for _, c := range r.blanks {
		if r.summarises(c, sums) {
			r.file.Leave(c.row, ledger.Total)
		} else {
			r.keys.Dismiss(c.row)
		}
	}
}

// leavesAsSum leaves out a row that is the sum of its state's others, whatever its name.
func (r *reader) leavesAsSum(c counted, sums groups) bool {
	g := sums[c.key.Chamber()]
	if g.count == 0 || label.SoundsLikeTotal(c.key.Name) ||
		!rule.IsSum(c.Counts, g.Without(c.Counts), r.people.Slack(g.count)) {
		return false
	}
	r.file.Leave(c.row, ledger.Total)
	if c.key.Name != label.AtLarge && !label.IsStateName(c.key.Name) {
		r.file.Log.Warn("%s, on line %d, is the sum of the state's other districts, "+
			"so it is left out as their total.",
			c.key, r.file.Line(c.row))
	}
	return true
}

// leavesAsLabelled decides on a row that is labelled like a total among districts that have names.
func (r *reader) leavesAsLabelled(c counted, sums groups) bool {
	f, verdict := r.file, rule.Keep
	if r.summarises(c, sums) {
		f.Leave(c.row, ledger.Total)
		return true
	}
	if g := sums[c.key.Chamber()]; g.count > 0 && r.people.VAP() != nil {
		verdict = rule.OfFailedTotal(c.Counts, g.Sum, label.SaysJustTotal(c.key.Name), r.people.Slack(g.count))
	} else if label.SaysJustTotal(c.key.Name) { // there are no counts to check it by
		verdict = rule.Drop
	}
	return f.ActOnFailedTotal(c.row, c.key.Name, verdict)
}

func (r *reader) leavesAsUnassigned(c counted, g group) bool {
	if rule.MeansUnassigned(c.VAP, g.VAP, g.count) {
		r.unassigned += c.VAP
		r.file.Leave(c.row, ledger.Unassigned)
		return true
	}
	if r.people.VAP() != nil && c.VAP == 0 && r.file.Log.Faults() == 0 {
		r.failEmpty(c)
	}
	return false
}

// summarises reports whether a row is the sum or the average of the districts of
// its state, its year or the file.
func (r *reader) summarises(c counted, sums groups) bool {
	return slices.ContainsFunc(scopes(c.key), func(scope seats.Key) bool {
		g := sums[scope]
		n := float64(g.count)
		sizeFits := math.Abs(c.VAP-g.VAP) <= n || math.Abs(c.VAP-g.VAP/n) <= 1
		shareFits := func(share float64) bool { return math.Abs(c.Share-share) <= rule.ShareRounding }
		return n > 0 && sizeFits && (shareFits(g.BVAP/g.VAP) || shareFits(g.shares/n))
	})
}
