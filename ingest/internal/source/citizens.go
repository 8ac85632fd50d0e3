package source

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// The Census Bureau's CVAP tabulation gives each area 13 lines, one for each race.
const (
	cvapLines    = 13
	cvapTotal    = 1
	cvapHispanic = 13
	// Each line is rounded to five people, so three may add up to this much over the total.
	cvapRounding = 10
)

// cvapBlack lists Black alone, Black and White, and Black and American Indian.
var cvapBlack = [...]int{5, 10, 11}

type tabulation struct {
	file                         *File
	geoid, name                  *frame.Column
	number, citizens, population frame.Numbers
}

// foldCitizens makes a row of each area's lines.
func (f *File) foldCitizens(geoid *frame.Column) error {
	t := tabulation{
		file: f, geoid: geoid, name: f.Called("geoname"),
		number: Numbers(f.Called("lnnumber"), 0, true), citizens: Numbers(f.Called("cvapest"), 0, true),
	}
	names := []string{"GEOID", "GEONAME", "CVAP", "NH any-part Black CVAP", "Hispanic CVAP"}
	if c := f.Called("totest"); c != nil && Most(c, IsNumeral) {
		t.population = Numbers(c, 0, true)
		names = append(names, "total population")
	}
	b := frame.NewBuilder(lists.Map(names, func(name string) table.Column { return table.Column{Name: name} }))
	for _, rows := range f.Areas([]*frame.Column{geoid}) {
		b.Add(t.fold(rows), f.Line(rows[0]), len(rows))
	}
	f.Log.Notice("Census CVAP tabulation: Black is lines 5 + 10 + 11, out of line 1, of CVAP_EST")
	f.Frame = b.Frame()
	return f.Log.Err()
}

func (t *tabulation) fold(rows []int) []table.Cell {
	f, area := t.file, t.geoid.Text(rows[0])
	var citizens [cvapLines + 1]float64
	var seen [cvapLines + 1]bool
	var population float64
	for _, row := range rows {
		number, ok := f.Count(t.number, row)
		if !ok || number > cvapLines {
			continue
		}
		line := int(number)
		if seen[line] {
			f.Fail(row, t.number.Column, "%s has line %d twice", area, line)
		}
		seen[line] = true
		citizens[line], _ = f.Count(t.citizens, row)
		if line == cvapTotal && t.population.Column != nil && !t.population.Missing(row) {
			population, _ = f.Count(t.population, row)
		}
	}
	var black float64
	for _, line := range slices.Concat(cvapBlack[:], []int{cvapTotal}) {
		if !seen[line] {
			f.Fail(rows[0], t.number.Column, "%s lacks line %d", area, line)
		}
		if line != cvapTotal {
			black += citizens[line]
		}
	}
	if total := citizens[cvapTotal]; black <= total+cvapRounding {
		black = min(black, total)
	}

	var name, hispanic table.Cell
	if t.name != nil {
		name = *t.name.Cell(rows[0])
	}
	if seen[cvapHispanic] {
		hispanic = table.Float(citizens[cvapHispanic])
	}
	return []table.Cell{
		table.Text(area), name,
		table.Float(citizens[cvapTotal]), table.Float(black), hispanic, table.Float(population),
	}
}
