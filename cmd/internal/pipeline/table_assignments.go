package pipeline

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// notCovered is the district of a unit in a state that a plan does not cover.
const notCovered = district.Unassigned - 1

func hasAssignments(plan district.Plan) bool { return plan.Assignments != nil }

func planColumn(place int) string { return fmt.Sprintf("plan_%d", place+1) }

func writeAssignments(ctx context.Context, w io.Writer, data *district.Data) error {
	columns := func(s span) (list []columnar.Column) {
		for i, plan := range data.Plans {
			if hasAssignments(plan) {
				list = append(list, columnar.Integers(planColumn(i), part(s, plan.Assignment(s.State), notCovered)))
			}
		}
		return list
	}
	const note = "a row for each row of units.parquet; " +
		"a district is a place among the plan's districts in that state, from 0; " +
		"-1 is unassigned, and -2 a state that the plan does not cover"
	return unitTable{note: note, rows: groupRows, columns: columns}.write(ctx, w, data.Units)
}

// readAssignments is called once the plans' districts have been read.
func (p *Pipeline) readAssignments(ctx context.Context) error {
	plans := p.Data.Plans
	err := p.eachUnit(ctx, assignmentsName, 1, func(columns []table.Column) unitReader {
		names := lists.Times(len(plans), planColumn)
		cells := lists.Map(names, func(name string) func([]table.Cell) *table.Cell { return named(columns, name) })
		return func(u *district.Units, unit int, row []table.Cell) {
			for i, cell := range cells {
				plan := &plans[i]
				if cell(row).Blank() || number(cell(row)) == notCovered {
					continue
				}
				if unit == 0 || plan.Assignments == nil {
					plan.Assignments = append(plan.Assignments, district.Assignment{State: u.State})
				}
				last := &plan.Assignments[len(plan.Assignments)-1]
				last.District = append(last.District, int32(number(cell(row))))
			}
		}
	})
	for _, plan := range plans {
		for _, a := range plan.Assignments {
			seats := lists.Count(plan.Districts, func(d district.District) bool { return d.State == a.State })
			outside := slices.Min(a.District) < district.Unassigned || int(slices.Max(a.District)) >= seats
			if err == nil && (outside || len(a.District) != p.unitsOf(a.State).Count) {
				err = errMismatch()
			}
		}
	}
	return err
}
