package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// The places of the columns that districtColumns always writes.
const (
	yearColumn = iota
	stateColumn
	districtColumn
	populationColumn
	vapColumn
	_ // bvap is for other readers
	shareColumn
	winnerColumn
	fixedColumns
)

const (
	covariatePrefix = "covariate:"
	demColumn       = "dem_votes"
	repColumn       = "rep_votes"
	partyColumn     = "winner_party"
	chamberColumn   = "chamber"
)

// partyCodes are by [district.Party].
var partyCodes = []string{"", "D", "R", "O"}

func writeHistory(_ context.Context, w io.Writer, data *district.Data) error {
	// The note puts into the digest all that a model takes from ingest.
	note := fmt.Sprintf("history; shares of %s; bundled example: %t; votes for: %s",
		data.Basis, data.Example, data.Contest.Name)
	return writeGroup(w, note, districtColumns(data.History))
}

func writePlans(_ context.Context, w io.Writer, data *district.Data) error {
	var plans []int32
	var districts []district.District
	for i, plan := range data.Plans {
		plans = append(plans, slices.Repeat([]int32{int32(i + 1)}, len(plan.Districts))...)
		districts = append(districts, plan.Districts...)
	}
	columns := append(districtColumns(districts), columnar.Integers("plan", plans))
	return writeGroup(w, "plan is a place among ingest.json's plans, from 1", columns)
}

func districtColumns(districts []district.District) []columnar.Column {
	n := len(districts)
	years, states, names, shares := make([]int32, n), make([]string, n), make([]string, n), make([]float64, n)
	parties := make([]string, n)
	for i, d := range districts {
		years[i], states[i], names[i], shares[i] = int32(d.Year), d.State, d.Name, d.Share
		parties[i] = partyCodes[d.WinnerParty]
	}
	optional := func(name string, value func(d *district.District) (float64, bool)) columnar.Column {
		return columnar.Optional(name, n, func(row int) (float64, bool) { return value(&districts[row]) })
	}
	columns := []columnar.Column{
		columnar.Integers("year", years), columnar.Texts("state", states), columnar.Texts("district", names),
		optional("population", func(d *district.District) (float64, bool) { return d.Population, d.Population > 0 }),
		optional("vap", func(d *district.District) (float64, bool) { return d.VAP, d.VAP > 0 }),
		optional("bvap", func(d *district.District) (float64, bool) {
			return math.Round(1e6*d.VAP*d.Share) / 1e6, d.VAP > 0
		}),
		columnar.Floats("share", shares),
		optional("black_winner", func(d *district.District) (float64, bool) {
			return float64(d.Outcome - district.OtherWinner), d.Outcome != district.NoOutcome
		}),
	}
	columns = append(columns, covariateColumns(districts)...)
	if slices.ContainsFunc(districts, func(d district.District) bool { return d.Votes != nil }) {
		votes := func(d *district.District) district.Votes { return *cmp.Or(d.Votes, &district.Votes{}) }
		columns = append(columns,
			optional(demColumn, func(d *district.District) (float64, bool) { return votes(d).Dem, d.Votes != nil }),
			optional(repColumn, func(d *district.District) (float64, bool) { return votes(d).Rep, d.Votes != nil }))
	}
	if slices.ContainsFunc(parties, func(code string) bool { return code != "" }) {
		columns = append(columns, columnar.Texts(partyColumn, parties))
	}
	if n > 0 && districts[0].Chamber != "" {
		chambers := lists.Map(districts, func(d district.District) string { return d.Chamber })
		columns = append(columns, columnar.Texts(chamberColumn, chambers))
	}
	return columns
}

// covariateColumns makes one pass over the districts, however many covariates they have.
func covariateColumns(districts []district.District) []columnar.Column {
	var names []string
	values := map[string][]float64{} // NaN where a district has none
	for row, d := range districts {
		for _, c := range d.Covariates {
			if values[c.Name] == nil {
				names = append(names, c.Name)
				values[c.Name] = slices.Repeat([]float64{math.NaN()}, len(districts))
			}
			values[c.Name][row] = c.Value
		}
	}
	return lists.Map(names, func(name string) columnar.Column {
		column := values[name]
		return columnar.Optional(covariatePrefix+name, len(districts), func(row int) (float64, bool) {
			return column[row], !math.IsNaN(column[row])
		})
	})
}

// readDistricts reads the history or the plans.
func (p *Pipeline) readDistricts(ctx context.Context, name string) error {
	data := &p.Data.Data
	for _, input := range data.Inputs {
		if input.Kind == district.DistrictsFile && name == districtsName {
			const mostReserved = 1 << 22
			data.History = slices.Grow(data.History, cap(data.History)+min(max(input.RowsUsed, 0), mostReserved))
		}
	}
	return p.eachRow(ctx, name, fixedColumns, func(columns []table.Column) rowReader {
		dem, rep, planOf := named(columns, demColumn), named(columns, repColumn), named(columns, "plan")
		party, chamber := named(columns, partyColumn), named(columns, chamberColumn)
		return func(row []table.Cell) error {
			d := readDistrict(columns, row)
			d.Chamber = chamber(row).String()
			d.WinnerParty = district.Party(max(slices.Index(partyCodes, party(row).String()), 0))
			if !dem(row).Blank() {
				d.Votes = &district.Votes{Dem: number(dem(row)), Rep: number(rep(row))}
			}
			if name == districtsName {
				data.History = append(data.History, d)
				return nil
			}
			plan := int(number(planOf(row))) - 1
			if plan < 0 || plan >= len(data.Plans) {
				return fmt.Errorf("it has a plan that %s lacks", ingestName)
			}
			data.Plans[plan].Districts = append(data.Plans[plan].Districts, d)
			return nil
		}
	})
}

func readDistrict(columns []table.Column, row []table.Cell) district.District {
	d := district.District{
		Year: int(number(&row[yearColumn])), State: row[stateColumn].String(), Name: row[districtColumn].String(),
		Population: number(&row[populationColumn]), VAP: number(&row[vapColumn]), Share: number(&row[shareColumn]),
	}
	if !row[winnerColumn].Blank() {
		d.Outcome = district.OtherWinner + district.Outcome(number(&row[winnerColumn]))
	}
	for i := fixedColumns; i < len(row); i++ {
		if covariate, ok := strings.CutPrefix(columns[i].Name, covariatePrefix); ok && !row[i].Blank() {
			d.Covariates = append(d.Covariates, district.Covariate{Name: covariate, Value: number(&row[i])})
		}
	}
	return d
}
