package mixing

import (
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// A sample that is drawn until it has mixed starts with LeastPlans, and stops at MostPlans.
const (
	LeastPlans = 10_000
	MostPlans  = 500_000
)

const (
	// Among n independent plans, a tail that holds fewer than tailPlans/n of all
	// plans may well be empty: this is the rule of three.
	tailPlans = 3
	// mostDoubt is the widest 95% margin, in points, of a percentile that draws no warning.
	mostDoubt = 5
	// Chains whose R-hat is above this keep to plans of different kinds.
	apart = 1.15
	// A sample has settled if its standard errors are within so many seats, or this share of its median.
	mostError, mostErrorShare = 0.02, 0.01
)

// Goal is what ends a sample.
type Goal int

// A sample may have a given size, or go on until it has mixed, or until it has settled.
const (
	GivenSize Goal = iota
	UntilMixed
	UntilSettled
)

// standard is when chains have mixed: their R-hat is no higher, and they are worth no fewer independent plans.
type standard struct{ rHat, plans float64 }

// A sample of a given size draws a warning only if it is well short of what Vehtari and others advise.
var advised, passable = standard{1.01, 400}, standard{1.05, 100}

// Trust says how far a sample can be relied on.
type Trust struct {
	Diagnosis
	// Errors are the standard errors of the median and of the ends of the middle 95%, or nil.
	Errors []float64
	// Excess is how many times too large the largest is for the sample to have settled.
	Excess float64

	goal          Goal
	standard      standard
	measured      bool // if not, the Diagnosis says nothing
	onePlan       bool // there is one seat, and so one plan
	chains, stuck int
}

// Judge takes each chain's scores, and how many chains were stuck.
// It is strict for a sample that chose its own size.
func Judge(scores [][]float64, stuck, seats int, goal Goal) Trust {
	t := Trust{stuck: stuck, onePlan: seats == 1, chains: len(scores), goal: goal, standard: passable}
	if goal != GivenSize {
		t.standard = advised
	}
	all := slices.Concat(scores...)
	t.Diagnosis, t.measured = Diagnose(scores)
	t.measured = t.measured && slices.Max(all)-slices.Min(all) > stats.Tie
	if t.measured && t.chains > 1 {
		sorted := stats.Sort(all)
		t.Errors = lists.Map([]float64{0.5, 0.025, 0.975}, func(p float64) float64 {
			return quantileError(scores, sorted, p)
		})
		t.Excess = slices.Max(t.Errors) / max(mostError, mostErrorShare*sorted.Quantile(0.5))
	}
	return t
}

// Figures returns R-hat and the effective size. Each is nil if it says nothing.
func (t Trust) Figures() (rHat, size *float64) {
	switch {
	case !t.measured:
		return nil, nil
	case math.IsInf(t.RHat, 0):
		return nil, &t.Bulk
	}
	return &t.RHat, &t.Bulk
}

// Mixed reports whether the sample can be relied on.
func (t Trust) Mixed() bool { return t.onePlan || t.doubt() == "" && t.stuck == 0 }

// Settled reports whether the sample has mixed, or else its chains differ by less than a reader would see.
func (t Trust) Settled() bool { return t.Mixed() || t.isPrecise() }

// KeepApart reports whether chains that have had time to meet still have not. More chains then tell more than
// longer ones would.
func (t Trust) KeepApart() bool { return t.measured && t.RHat > apart }

// Enough reports whether the sample has met its goal, or more plans would tell no more.
func (t Trust) Enough() bool { return !t.measured || t.chains == 1 || !t.isInDoubt() }

func (t Trust) isPrecise() bool { return t.Errors != nil && t.Excess <= 1 }

func (t Trust) isInDoubt() bool { return t.doubt() != "" && (t.goal != UntilSettled || !t.isPrecise()) }

// doubt says why the chains are too short, or is "".
func (t Trust) doubt() string {
	const unreliable = "Its range and percentiles are not to be relied on."
	switch {
	case t.onePlan:
	case !t.measured:
		return "the sample is too small, or its plans score too much alike, to tell whether its chains agree. " +
			unreliable
	case t.chains == 1:
		return "the sample has one chain, which cannot show that another start would give the same maps. " + unreliable
	case !(t.RHat < math.Inf(1)):
		return "the sample's chains disagree, since each keeps to a score of its own. " + unreliable
	case t.RHat >= t.standard.rHat:
		return fmt.Sprintf("the sample's chains disagree (R-hat is %.3f, and should be under %.2f), "+
			"so its range and percentiles are not to be relied on.", math.Ceil(1000*t.RHat)/1000, t.standard.rHat)
	case t.Bulk <= t.standard.plans:
		return fmt.Sprintf("the sample is worth only about %s, so its range and percentiles are rough.",
			words.Count(int(t.Bulk), "independent plan"))
	}
	return ""
}

// Notes says what is wrong with the sample. The opening tells it from another sample, or is "".
func (t Trust) Notes(opening string) (notes note.List) {
	if t.stuck > 0 {
		notes.Add(district.AboutSample,
			"%sthe sampler was stuck in %d of its %s: it seldom moved, or some district "+
				"never changed. The sample may miss whole kinds of plan.",
			opening, t.stuck, words.Count(t.chains, "chain")).
			Try("tolerance", "Use smaller units, or a wider %s.")
	}
	if t.isInDoubt() {
		notes.Add(district.AboutSample, "%s", opening+t.doubt()).Try(t.cure())
	}
	return notes
}

func (t Trust) cure() (setting, advice string) {
	switch {
	case t.chains == 1:
		return "chains", "Run several, with %s."
	case t.standard == advised && t.measured:
		return "sample", "A sample that chooses its own size stops at " + words.Count(MostPlans, "plan") +
			": give %s a larger number, or give fewer rules."
	}
	return "sample", "Draw more plans, with a larger %s."
}

// DoubtOfRank says of a plan that its percentile is finer than this sample, which is so named, can tell.
// It is "" if that is not so, or if the whole sample is in doubt.
func (t Trust) DoubtOfRank(sample string, percentile float64) string {
	side, tail := "lowest", percentile
	if tail > 50 {
		side, tail = "highest", 100-tail
	}
	finest := 100 * tailPlans / min(t.Bulk, t.Tail)
	switch margin := 2 * math.Sqrt(tail*(100-tail)/t.Bulk); {
	case t.onePlan || t.isInDoubt():
	case tail < finest:
		return fmt.Sprintf("is at or beyond the edge of %s. A sample of this size can show only that it is in about "+
			"the %s %.0f%% of the maps that this method draws.", sample, side, min(math.Ceil(finest), 100))
	case margin > mostDoubt:
		return fmt.Sprintf("has a percentile that may be off by %.0f points, since %s is worth about %s.",
			math.Ceil(margin), sample, words.Count(int(t.Bulk), "independent plan"))
	}
	return ""
}
