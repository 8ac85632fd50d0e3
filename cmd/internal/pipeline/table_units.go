package pipeline

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/progress"
)

// writeUnits stores whole counts as integers, at half the size, and only the other columns that some state has.
func writeUnits(ctx context.Context, w io.Writer, data *district.Data) error {
	var total int
	var hasHispanic, hasVotes, hasFractions bool
	isFraction := func(x float64) bool { return x != float64(int32(x)) }
	for _, u := range data.Units {
		total += u.Count
		hasHispanic, hasVotes = hasHispanic || u.Hispanic != nil, hasVotes || u.Votes != nil
		hasFractions = hasFractions || slices.ContainsFunc(u.List, func(u district.Unit) bool {
			return isFraction(u.Population) || isFraction(u.VAP) || isFraction(u.BVAP)
		})
	}
	task := progress.Start(ctx, "storing units", int64(total))
	defer task.Done()
	counts := countColumns(columnar.Integers)
	if hasFractions {
		counts = countColumns(columnar.Floats)
	}
	columns := func(s span) []columnar.Column {
		task.Add(s.to - s.from)
		optional := func(name string, has bool, value func(unit int) float64) columnar.Column {
			return columnar.Optional(name, s.to-s.from, func(row int) (float64, bool) {
				if !has {
					return 0, false
				}
				return value(s.from + row), true
			})
		}
		list := counts(s)
		if hasHispanic {
			list = append(list, optional("hvap", s.Hispanic != nil, func(u int) float64 { return s.Hispanic[u] }))
		}
		if hasVotes {
			list = append(list,
				optional(demColumn, s.Votes != nil, func(u int) float64 { return s.Votes[u].Dem }),
				optional(repColumn, s.Votes != nil, func(u int) float64 { return s.Votes[u].Rep }))
		}
		return list
	}
	const note = "units by state, each state's in the order of its source"
	return unitTable{note: note, rows: groupRows, columns: columns}.write(ctx, w, data.Units)
}

// countColumns returns a function that makes the first four columns, in buffers that it reuses.
func countColumns[T int32 | float64](column func(string, []T) columnar.Column) func(span) []columnar.Column {
	states := make([]int32, groupRows)
	population, vap, bvap := make([]T, groupRows), make([]T, groupRows), make([]T, groupRows)
	return func(s span) []columnar.Column {
		fips, n := fipsOf(s.State), s.to-s.from
		for i, u := range s.List[s.from:s.to] {
			states[i], population[i], vap[i], bvap[i] = fips, T(u.Population), T(u.VAP), T(u.BVAP)
		}
		return []columnar.Column{
			columnar.Integers("state_fips", states[:n]),
			column("population", population[:n]), column("vap", vap[:n]), column("bvap", bvap[:n]),
		}
	}
}

// readUnits also holds the units to the totals in ingest.json.
func (p *Pipeline) readUnits(ctx context.Context) error {
	err := p.eachUnit(ctx, unitsName, 4, func(columns []table.Column) unitReader {
		hispanic, dem, rep := named(columns, "hvap"), named(columns, demColumn), named(columns, repColumn)
		return func(u *district.Units, _ int, row []table.Cell) {
			u.List = append(u.List, district.Unit{
				Population: number(&row[1]), VAP: number(&row[2]), BVAP: number(&row[3]),
			})
			if !hispanic(row).Blank() {
				u.Hispanic = append(u.Hispanic, number(hispanic(row)))
			}
			if !dem(row).Blank() {
				u.Votes = append(u.Votes, district.Votes{Dem: number(dem(row)), Rep: number(rep(row))})
			}
		}
	})
	if err != nil {
		return err
	}
	for _, units := range p.Data.Units {
		var sum district.Unit
		for _, u := range units.List {
			sum.Population += u.Population
			sum.VAP += u.VAP
			sum.BVAP += u.BVAP
		}
		if sum != (district.Unit{Population: units.Population, VAP: units.VAP, BVAP: units.BVAP}) {
			return fmt.Errorf("its units do not add up to the totals in %s", ingestName)
		}
		if !isWhole(units.Hispanic, units) || !isWhole(units.Votes, units) {
			return errMismatch()
		}
	}
	return nil
}

// isWhole reports whether a list has an entry for every unit, or for none.
func isWhole[T any](list []T, units district.Units) bool {
	return list == nil || len(list) == units.Count
}

const noCounty = -1

// writeIdentifiers keeps them apart from the counts, so that a nation's blocks are written on two cores.
func writeIdentifiers(ctx context.Context, w io.Writer, data *district.Data) error {
	columns := func(s span) []columnar.Column {
		return []columnar.Column{idColumn(s), columnar.Integers("county", part(s, s.Counties, noCounty))}
	}
	const note = "a row for each row of units.parquet; " +
		"counties are numbered from 0 in each state, and -1 is unknown"
	return unitTable{note: note, rows: groupRows, columns: columns}.write(ctx, w, data.Units)
}

func idColumn(s span) columnar.Column {
	return columnar.TextsBy("geoid", s.to-s.from, func(row int) string {
		if s.IDs.Len() == 0 {
			return ""
		}
		return s.IDs.At(s.from + row)
	})
}

func (p *Pipeline) readIdentifiers(ctx context.Context) error {
	var ids []string // of the state that is being read
	err := p.eachUnit(ctx, identifiersName, 2, func([]table.Column) unitReader {
		return func(u *district.Units, unit int, row []table.Cell) {
			if !row[0].Blank() {
				ids = append(ids, row[0].String())
			}
			if unit == u.Count-1 {
				u.IDs, ids = district.IDsOf(ids...), ids[:0]
			}
			if county := number(&row[1]); county != noCounty {
				u.Counties = append(u.Counties, int32(county))
			}
		}
	})
	for _, units := range p.Data.Units {
		ids := units.IDs.Len()
		if err == nil && (ids != 0 && ids != units.Count || !isWhole(units.Counties, units)) {
			err = errMismatch()
		}
	}
	return err
}
