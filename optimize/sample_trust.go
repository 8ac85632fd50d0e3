package optimize

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/mixing"
	"github.com/seatbound/seatbound/optimize/internal/stats"
	"github.com/seatbound/seatbound/optimize/redraw"
)

const (
	// Among n independent plans, a tail that holds fewer than tailPlans/n of all
	// plans may well be empty: this is the rule of three.
	tailPlans = 3
	// mostDoubt is the widest 95% margin, in points, of a percentile that draws no warning.
	mostDoubt = 5
)

// standard is when chains have mixed: their R-hat is no higher, and they are worth no fewer independent plans.
type standard struct{ rHat, plans float64 }

// A sample of a given size draws a warning only if it is well short of what Vehtari and others advise.
var advised, passable = standard{1.01, 400}, standard{1.05, 100}

// trust says how far a sample can be relied on.
type trust struct {
	mixing.Diagnosis
	standard      standard
	measured      bool // if not, the Diagnosis says nothing
	onePlan       bool // there is one seat, and so one plan
	chains, stuck int
}

// judgeChains takes each chain's scores. It is strict for a sample that was to be drawn until it had mixed.
func judgeChains(scores [][]float64, chains []redraw.Chain, seats int, strict bool) trust {
	t := trust{onePlan: seats == 1, chains: len(scores), standard: passable}
	if strict {
		t.standard = advised
	}
	all := slices.Concat(scores...)
	t.Diagnosis, t.measured = mixing.Diagnose(scores)
	t.measured = t.measured && slices.Max(all)-slices.Min(all) > stats.Tie
	for _, c := range chains {
		t.stuck += lists.OneIf(c.Stuck || c.Frozen > 0)
	}
	return t
}

func (t trust) rHat() *float64 {
	if !t.measured || math.IsInf(t.RHat, 0) {
		return nil
	}
	return &t.RHat
}

func (t trust) effectiveSize() *float64 {
	if !t.measured {
		return nil
	}
	return &t.Bulk
}

func (t trust) mixed() bool { return t.onePlan || t.doubt() == "" && t.stuck == 0 }

// enough reports whether more plans would tell no more.
func (t trust) enough() bool { return !t.measured || t.doubt() == "" }

// doubt says why the chains are too short, or is "".
func (t trust) doubt() string {
	switch {
	case t.onePlan:
	case !t.measured:
		return "the sample is too small, or its plans score too much alike, to tell whether its chains agree. " +
			"Its range and percentiles are not to be relied on."
	case t.chains == 1:
		return "the sample has one chain, which cannot show that another start would give the same maps. " +
			"Its range and percentiles are not to be relied on."
	case !(t.RHat < math.Inf(1)):
		return "the sample's chains disagree, since each keeps to a score of its own. " +
			"Its range and percentiles are not to be relied on."
	case t.RHat >= t.standard.rHat:
		return fmt.Sprintf("the sample's chains disagree (R-hat is %.3f, and should be under %.2f), "+
			"so its range and percentiles are not to be relied on.", math.Ceil(1000*t.RHat)/1000, t.standard.rHat)
	case t.Bulk <= t.standard.plans:
		return fmt.Sprintf("the sample is worth only about %s, so its range and percentiles are rough.",
			words.Count(int(t.Bulk), "independent plan"))
	}
	return ""
}

// notes also name the plans whose percentiles, which may be nil, are finer than the sample can tell.
func (t trust) notes(plans []Plan, percentile func(Plan) *float64) (notes note.List) {
	if t.stuck > 0 {
		notes.Advise(district.AboutSample, fmt.Sprintf("the sampler was stuck in %d of its %s: it seldom moved, "+
			"or some district never changed. The sample may miss whole kinds of plan.",
			t.stuck, words.Count(t.chains, "chain")), "Use smaller units, or a wider --tolerance.")
	}
	if doubt := t.doubt(); doubt != "" {
		notes.Advise(district.AboutSample, doubt, t.cure())
		return notes
	}
	for _, plan := range plans {
		if percentile(plan) == nil || t.onePlan {
			continue
		}
		if doubt := t.doubtOfRank(cmp.Or(plan.Label, plan.Name), *percentile(plan)); doubt != "" {
			notes.Advise(district.AboutSample, doubt, "A larger --sample would tell more.")
		}
	}
	return notes
}

func (t trust) cure() string {
	switch {
	case t.chains == 1:
		return "Run several, with --chains."
	case t.standard == advised && t.measured:
		return "--sample auto stops at " + words.Count(mostAuto, "plan") + ": give a larger number, or fewer rules."
	}
	return "Draw more plans, with a larger --sample."
}

func (t trust) doubtOfRank(plan string, percentile float64) string {
	side, tail := "lowest", percentile
	if tail > 50 {
		side, tail = "highest", 100-tail
	}
	finest := 100 * tailPlans / min(t.Bulk, t.Tail)
	switch margin := 2 * math.Sqrt(tail*(100-tail)/t.Bulk); {
	case tail < finest:
		return fmt.Sprintf("the plan %q is at or beyond the edge of the sample. A sample of this size can show only "+
			"that it is in about the %s %.0f%% of the maps that this method draws.", plan, side, min(math.Ceil(finest), 100))
	case margin > mostDoubt:
		return fmt.Sprintf("the sample is worth about %s, so the percentile of the plan %q may be off by %.0f points.",
			words.Count(int(t.Bulk), "independent plan"), plan, math.Ceil(margin))
	}
	return ""
}
