package report

import (
	"fmt"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// listedDistricts is the most that a table shows; the data files have them all.
const listedDistricts = 500

// districtsFold lists a plan's districts. A column that no district fills is left out.
func districtsFold(name string, plan optimize.Plan) fold {
	g := grid{header: []string{
		"District", "Black share", "Chance", "Population", "Democratic share", "Chance that a Democrat wins",
		"Polsby-Popper", "Best share, restricted",
	}}
	for i, d := range plan.Districts[:min(len(plan.Districts), listedDistricts)] {
		label, population, shape := cell{text: d.District}, cell{text: none}, cell{text: none}
		if d.Pieces > 1 {
			label.note = words.Count(d.Pieces, "piece")
		}
		if d.Population != nil {
			population = cell{words.Number(*d.Population), orNone(d.Deviation, words.FinePercent)}
		}
		if d.PolsbyPopper != nil {
			shape = cell{fine.optional(d.PolsbyPopper), "Reock " + fine.optional(d.Reock)}
		}
		var restricted *float64
		if r := plan.Restricted; r != nil && r.Value != nil {
			restricted = &r.Shares[i]
		}
		g.rows = append(g.rows, []cell{
			label, {text: blackShare(d.Share)}, {text: chance(d.Chance)}, population,
			{text: orNone(d.DemocraticShare, words.Percent)}, {text: orNone(d.DemocraticChance, chance)},
			shape, {text: orNone(restricted, words.Percent)},
		})
	}
	summary := "The districts of " + name
	if len(plan.Districts) > listedDistricts {
		summary += fmt.Sprintf(" (the first %d)", listedDistricts)
	}
	return fold{summary, []block{g.withoutEmptyColumns()}}
}
