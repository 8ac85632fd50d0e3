package report

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/gocarina/gocsv"
	parquetwriter "github.com/xitongsys/parquet-go/writer"

	"github.com/seatbound/seatbound/internal/release"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

func dataFiles(s *optimize.Solution) ([]File, error) {
	var seats []seatRow
	var districts []districtRow
	for _, st := range s.States {
		base, a := stateRow(s, st), bestAlternative(st.Alternatives)
		if len(st.Plans) == 0 {
			seats = append(seats, base)
		}
		for i, plan := range st.Plans {
			row := base.withPlan(plan)
			if alike := (state{State: st}).partySampleOf(plan); alike != nil {
				row.PartySampleMedian = &alike.Median
			}
			if i > 0 {
				row.Change = new(*plan.Expected - *st.Plans[i-1].Expected)
			}
			if a != nil {
				row.RegionalExpected = &a.Expected[i]
				row.RegionalLow, row.RegionalHigh = ends(intervalOf(a, i))
			}
			seats = append(seats, row)
			districts = append(districts, districtRows(row, plan)...)
		}
		if st.Found != nil {
			row := base.withPlan(st.Found.Plan)
			row.Found = true
			if a != nil {
				row.RegionalExpected = a.Found
			}
			seats = append(seats, row)
			districts = append(districts, districtRows(row, st.Found.Plan)...)
		}
	}
	first, err := tableFiles("seats", seats, func(row *seatRow) {
		if row.Plan != nil {
			row.Plan = new(words.SheetSafe(*row.Plan))
		}
		if row.Label != nil {
			row.Label = new(words.SheetSafe(*row.Label))
		}
	})
	if err != nil {
		return nil, err
	}
	second, err := tableFiles("district-scores", districts, func(row *districtRow) {
		row.Plan, row.District = words.SheetSafe(row.Plan), words.SheetSafe(row.District)
	})
	return slices.Concat(first, second), err
}

func stateRow(s *optimize.Solution, st optimize.State) seatRow {
	row := seatRow{
		State: st.State, Seats: int64(st.Seats), Share: st.Share, Min: st.Min, Max: st.Max,
		Ceiling: st.Ceiling, Floor: st.Floor, Proportional: st.Proportional,
		UnitCeiling: st.UnitCeiling, CompactCeiling: st.CompactCeiling,
		MajorityCeiling: wide(st.MajorityCeiling), MaxCutEdges: wide(st.MaxCutEdges),
		Example: s.Example, FormatVersion: release.Format,
	}
	row.CeilingLow, row.CeilingHigh = ends(st.CeilingInterval)
	if st.Won != nil {
		row.Won = wide(&st.Won.Seats)
	}
	if st.Won != nil && st.Won.Year != 0 {
		row.WonYear = wide(&st.Won.Year)
	}
	if st.Sample != nil {
		row.SampleMedian, row.SampleMean = &st.Sample.Median, &st.Sample.Mean
		row.SampleLow, row.SampleHigh = ends(&st.Sample.Middle)
	}
	return row
}

func (row seatRow) withPlan(plan optimize.Plan) seatRow {
	row.Plan, row.Expected, row.Gap = &plan.Name, plan.Expected, plan.Gap
	if plan.Label != "" {
		row.Label = &plan.Label
	}
	row.ExpectedLow, row.ExpectedHigh = ends(plan.Interval)
	if plan.SeatsRange != nil {
		row.SeatsLow, row.SeatsHigh = wide(&plan.SeatsRange[0]), wide(&plan.SeatsRange[1])
	}
	row.GapLow, row.GapHigh = ends(plan.GapInterval)
	row.MajorityBlack, row.DemocraticLeaning = wide(&plan.MajorityBlack), wide(plan.DemocraticLeaning)
	row.Percentile, row.SamplePercentile = plan.Percentile, plan.SamplePercentile
	row.Deviation, row.Contiguous = plan.Deviation, plan.Contiguous
	row.CutEdges, row.CountySplits = wide(plan.CutEdges), wide(plan.CountySplits)
	row.PolsbyPopper, row.Reock = plan.PolsbyPopper, plan.Reock
	return row
}

func districtRows(of seatRow, plan optimize.Plan) []districtRow {
	rows := make([]districtRow, len(plan.Districts))
	for i, d := range plan.Districts {
		rows[i] = districtRow{
			State: of.State, Plan: plan.Name, District: d.District, Share: d.Share, Chance: d.Chance,
			Population: d.Population, Deviation: d.Deviation, VAP: d.VAP,
			Example: of.Example, FormatVersion: of.FormatVersion, Found: of.Found,
			DemocraticShare: d.DemocraticShare, PolsbyPopper: d.PolsbyPopper, Reock: d.Reock,
			DemocraticChance: d.DemocraticChance, DemocraticWins: wide(d.DemocraticWins),
		}
		if d.Pieces > 0 {
			rows[i].Pieces = wide(&d.Pieces)
		}
		if r := plan.Restricted; r != nil && r.Value != nil {
			rows[i].RestrictedShare = &r.Shares[i]
		}
	}
	return rows
}

func wide(n *int) *int64 {
	if n == nil {
		return nil
	}
	return new(int64(*n))
}

func ends(i *optimize.Interval) (low, high *float64) {
	if i == nil {
		return nil, nil
	}
	return &i[0], &i[1]
}

// tableFiles writes rows as Parquet, and then as CSV once defuse has made their
// text safe for a spreadsheet.
func tableFiles[Row seatRow | districtRow](name string, rows []Row, defuse func(*Row)) ([]File, error) {
	var parquet bytes.Buffer
	const goroutines = 1 // for repeatable bytes
	w, err := parquetwriter.NewParquetWriterFromWriter(&parquet, new(Row), goroutines)
	for i := 0; i < len(rows) && err == nil; i++ {
		err = w.Write(rows[i])
	}
	if err == nil {
		err = w.WriteStop()
	}
	if err != nil {
		return nil, fmt.Errorf("writing %s.parquet: %w", name, err)
	}
	for i := range rows {
		defuse(&rows[i])
	}
	csv, err := gocsv.MarshalBytes(&rows)
	return []File{{name + ".csv", csv}, {name + ".parquet", parquet.Bytes()}}, err
}
