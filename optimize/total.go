package optimize

import (
	"slices"

	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// total adds up states draw by draw, in a fixed order. There must be one.
func total(states []scored) Total {
	t := Total{States: len(states), Won: &Won{}, Plans: []PlanTotal{}, Scenarios: []ScenarioTotal{}}
	ceiling, floor := make(stats.Series, len(states[0].local.Draws)), stats.Series{0}
	t.CeilingChances = []float64{1}
	var published [][]Published
	for _, s := range states {
		b := s.bounded()
		t.Seats += s.place.Seats
		t.Proportional += b.Proportional
		ceiling, floor = ceiling.Plus(s.knapsack.ceiling), floor.Plus(stats.Single(b.Floor))
		t.CeilingChances = stats.Convolve(t.CeilingChances, b.CeilingChances)
		t.Won = addWon(t.Won, won(s.place))
		published = append(published, b.Published)
	}
	t.Ceiling, t.CeilingInterval, t.Floor = ceiling.Point(), ceiling.Interval(), floor.Point()
	t.Published = addPublished(published)
	t.Score = addPlans(states, ceiling, func(scoredPlan) bool { return true }).Score

	var everywhere []scoredPlan
	for _, plan := range states[0].plans {
		sum := addPlans(states, ceiling, func(p scoredPlan) bool { return p.Name == plan.Name })
		sum.Name = plan.Name
		if sum.series != nil {
			t.Plans = append(t.Plans, PlanTotal{Name: sum.Name, Score: sum.Score})
			everywhere = append(everywhere, sum)
		}
	}
	t.Differences = differences(everywhere)
	return t
}

func addWon(a, b *Won) *Won {
	if a == nil || b == nil {
		return nil
	}
	if a.Of > 0 && a.Year != b.Year {
		b.Year = 0
	}
	return &Won{b.Year, a.Seats + b.Seats, a.Of + b.Of}
}

// addPlans adds up the plan that pick finds in each state. The sum is empty unless each has one.
func addPlans(states []scored, ceiling stats.Series, pick func(scoredPlan) bool) scoredPlan {
	score, chances, majority := make(stats.Series, len(states[0].local.Draws)), []float64{1}, 0
	for _, s := range states {
		i := slices.IndexFunc(s.plans, pick)
		if i < 0 {
			return scoredPlan{}
		}
		plan := s.plans[i]
		score, chances = score.Plus(plan.series), stats.Convolve(chances, plan.Chances)
		majority += plan.MajorityBlack
	}
	return scoredPlan{Plan{Score: newScore(score, ceiling, chances, majority)}, score}
}

// addPublished adds up the ceilings, and the first plans, under each published curve.
func addPublished(byState [][]Published) (sums []Published) {
	for i, first := range byState[0] {
		ceiling, expected := stats.Series{0}, stats.Series{0}
		for _, published := range byState {
			p := published[i]
			ceiling = ceiling.Plus(stats.Single(p.Ceiling))
			if len(p.Expected) == 0 {
				expected = nil
			} else {
				expected = expected.Plus(p.Expected[:1])
			}
		}
		sums = append(sums, Published{first.Model, ceiling.Point(), append([]float64{}, expected...)})
	}
	return sums
}
