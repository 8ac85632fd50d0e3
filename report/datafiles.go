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

// Optional fields carry omitstats: parquet-go miscounts their nulls, and DuckDB
// would believe it.

type seatRow struct {
	State         string   `csv:"state" parquet:"name=state, type=BYTE_ARRAY, convertedtype=UTF8"`
	Plan          *string  `csv:"plan" parquet:"name=plan, type=BYTE_ARRAY, convertedtype=UTF8, repetitiontype=OPTIONAL, omitstats=true"`
	Seats         int64    `csv:"seats" parquet:"name=seats, type=INT64"`
	Share         float64  `csv:"share" parquet:"name=share, type=DOUBLE"`
	Expected      *float64 `csv:"expected" parquet:"name=expected, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Ceiling       *float64 `csv:"ceiling" parquet:"name=ceiling, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	ExpectedLow   *float64 `csv:"expected_low" parquet:"name=expected_low, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	ExpectedHigh  *float64 `csv:"expected_high" parquet:"name=expected_high, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	CeilingLow    *float64 `csv:"ceiling_low" parquet:"name=ceiling_low, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	CeilingHigh   *float64 `csv:"ceiling_high" parquet:"name=ceiling_high, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Gap           *float64 `csv:"gap" parquet:"name=gap, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	GapLow        *float64 `csv:"gap_low" parquet:"name=gap_low, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	GapHigh       *float64 `csv:"gap_high" parquet:"name=gap_high, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	UnitCeiling   *float64 `csv:"unit_ceiling" parquet:"name=unit_ceiling, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Floor         *float64 `csv:"floor" parquet:"name=floor, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Proportional  float64  `csv:"proportional" parquet:"name=proportional, type=DOUBLE"`
	Won           *int64   `csv:"won" parquet:"name=won, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	WonYear       *int64   `csv:"won_year" parquet:"name=won_year, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	MajorityBlack *int64   `csv:"majority_black" parquet:"name=majority_black, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	Deviation     *float64 `csv:"deviation" parquet:"name=deviation, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Percentile    *float64 `csv:"percentile" parquet:"name=percentile, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Min           float64  `csv:"min" parquet:"name=min, type=DOUBLE"`
	Max           float64  `csv:"max" parquet:"name=max, type=DOUBLE"`
	Example       bool     `csv:"example" parquet:"name=example, type=BOOLEAN"`
	FormatVersion int64    `csv:"format_version" parquet:"name=format_version, type=INT64"`
}

type districtRow struct {
	State           string   `csv:"state" parquet:"name=state, type=BYTE_ARRAY, convertedtype=UTF8"`
	Plan            string   `csv:"plan" parquet:"name=plan, type=BYTE_ARRAY, convertedtype=UTF8"`
	District        string   `csv:"district" parquet:"name=district, type=BYTE_ARRAY, convertedtype=UTF8"`
	Share           float64  `csv:"share" parquet:"name=share, type=DOUBLE"`
	Chance          float64  `csv:"chance" parquet:"name=chance, type=DOUBLE"`
	Population      *float64 `csv:"population" parquet:"name=population, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Deviation       *float64 `csv:"deviation" parquet:"name=deviation, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	VAP             *float64 `csv:"vap" parquet:"name=vap, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	RestrictedShare *float64 `csv:"restricted_share" parquet:"name=restricted_share, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Example         bool     `csv:"example" parquet:"name=example, type=BOOLEAN"`
	FormatVersion   int64    `csv:"format_version" parquet:"name=format_version, type=INT64"`
}

func dataFiles(s *optimize.Solution) ([]File, error) {
	var seats []seatRow
	var districts []districtRow
	for _, st := range s.States {
		row := seatRow{
			State: st.State, Seats: int64(st.Seats), Share: st.Share, Ceiling: st.Ceiling, UnitCeiling: st.UnitCeiling, Floor: st.Floor,
			Proportional: st.Proportional, Min: st.Min, Max: st.Max, Example: s.Example, FormatVersion: release.Format,
		}
		row.CeilingLow, row.CeilingHigh = ends(st.CeilingInterval)
		if st.Won != nil {
			if row.Won = new(int64(st.Won.Seats)); st.Won.Year != 0 {
				row.WonYear = new(int64(st.Won.Year))
			}
		}
		if len(st.Plans) == 0 {
			seats = append(seats, row)
		}
		for _, plan := range st.Plans {
			row.Plan, row.Expected, row.Gap = &plan.Name, plan.Expected, plan.Gap
			row.MajorityBlack, row.Deviation, row.Percentile = new(int64(plan.MajorityBlack)), plan.Deviation, plan.Percentile
			row.ExpectedLow, row.ExpectedHigh = ends(plan.Interval)
			row.GapLow, row.GapHigh = ends(plan.GapInterval)
			seats = append(seats, row)
			for i, d := range plan.Districts {
				var restricted *float64
				if r := plan.Restricted; r != nil && r.Value != nil {
					restricted = &r.Shares[i]
				}
				districts = append(districts, districtRow{st.State, plan.Name, d.District, d.Share, d.Chance, d.Population, d.Deviation, d.VAP, restricted, s.Example, release.Format})
			}
		}
	}
	first, err := tableFiles("seats", seats, func(row *seatRow) {
		if row.Plan != nil {
			row.Plan = new(words.SheetSafe(*row.Plan))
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
	w, err := parquetwriter.NewParquetWriterFromWriter(&parquet, new(Row), 1) // one goroutine, for repeatable bytes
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
