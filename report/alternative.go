package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// bestAlternative returns the regional curve to set beside the main one, or nil:
// of those with the better record, the one for the smallest region.
func bestAlternative(all []optimize.Alternative) *optimize.Alternative {
	if len(all) == 0 {
		return nil
	}
	return new(slices.MinFunc(all, func(a, b optimize.Alternative) int {
		return cmp.Or(hasFirst(a.Record.Better, b.Record.Better), a.Record.Districts-b.Record.Districts)
	}))
}

// hasFirst orders what has some property before what lacks it.
func hasFirst(a, b bool) int { return lists.OneIf(b) - lists.OneIf(a) }

func intervalOf(a *optimize.Alternative, plan int) *optimize.Interval {
	if plan >= len(a.Interval) {
		return nil
	}
	return a.Interval[plan]
}

// regionalCell is a plan's figure by a regional curve.
func regionalCell(d digits, a *optimize.Alternative, plan int) cell {
	return d.cell(&a.Expected[plan], intervalOf(a, plan))
}

func betterOrWorse(a *optimize.Alternative) string {
	if a.Record.Better {
		return "better"
	}
	return "worse"
}

// record compares the two curves with what happened.
func record(r calibrate.Record) string {
	return fmt.Sprintf("In %s, %s had Black winners. Predicting each state from the others, the "+
		"regional curve expects %s and the main curve %s.", r.Region,
		fmt.Sprint(r.Observed, " of ", words.Count(r.Districts, "past election")),
		digits(1).number(r.Alternative.Expected), digits(1).number(r.Main.Expected))
}
