package ingest

import (
	"io"
	"slices"

	"github.com/seatbound/seatbound/ingest/table"
)

// The Census Bureau's CVAP tabulation gives each area 13 lines, one a race.
const (
	cvapLines    = 13
	cvapTotal    = 1
	cvapHispanic = 13
	// Each line is rounded to five people, so three may add up to this much over the total.
	cvapRounding = 10
)

// cvapBlack lists Black alone, Black and White, and Black and American Indian.
var cvapBlack = [...]int{5, 10, 11}

type cvapArea struct {
	geoid, name string
	line, rows  int
	population  float64
	citizens    [cvapLines + 1]float64
	seen        [cvapLines + 1]bool
}

// cvapRows presents the tabulation as a row for each area.
type cvapRows struct {
	sheet *sheet
	areas []*cvapArea
	line  int
}

// foldCVAP reshapes the sheet if it is the CVAP tabulation.
func (s *sheet) foldCVAP() error {
	geoid, name, number := s.called("geoid"), s.called("geoname"), s.called("lnnumber")
	citizens, population := s.called("cvapest"), s.called("totest")
	if geoid == absent || number == absent || citizens == absent {
		return nil
	}
	s.needed = s.where(func(int) bool { return true })
	numbers, citizenCounts := s.newCounts(number), s.newCounts(citizens)
	var populationCounts *numberColumn
	if population != absent {
		populationCounts = s.newCounts(population)
	}
	folded, byGeoid := &cvapRows{sheet: s}, map[string]*cvapArea{}
	err := s.each(func(row []table.Cell) {
		area := byGeoid[string(row[geoid].Bytes())]
		if area == nil {
			area = &cvapArea{geoid: row[geoid].String(), line: s.line}
			if name != absent {
				area.name = row[name].String()
			}
			byGeoid[area.geoid], folded.areas = area, append(folded.areas, area)
		}
		area.rows++
		n, ok := numbers.read(row)
		if !ok || n > cvapLines {
			return
		}
		if area.seen[int(n)] {
			s.fail(number, "%s has line %s twice", area.geoid, show(&row[number]))
		}
		area.seen[int(n)] = true
		area.citizens[int(n)], _ = citizenCounts.read(row)
		if n == cvapTotal && populationCounts != nil && !row[population].Missing() {
			area.population, _ = populationCounts.read(row)
		}
	})
	if err != nil {
		return err
	}
	for _, area := range folded.areas {
		for _, n := range append(cvapBlack[:], cvapTotal) {
			if !area.seen[n] {
				s.failAt(area.line, number, "%s lacks line %d", area.geoid, n)
			}
		}
	}
	if err := s.failure(); err != nil {
		return err
	}

	s.notice("Census CVAP tabulation: Black is lines 5 + 10 + 11, out of line 1, of CVAP_EST")
	s.rows, s.columns, s.sample = folded, nil, nil
	for _, heading := range []string{"GEOID", "GEONAME", "CVAP", "NH any-part Black CVAP", "Hispanic CVAP", "total population"} {
		s.columns = append(s.columns, table.Column{Name: heading})
	}
	if !slices.ContainsFunc(folded.areas, func(a *cvapArea) bool { return a.population > 0 }) {
		s.columns[len(s.columns)-1].Name = "unused"
	}
	for _, area := range folded.areas[:min(len(folded.areas), 1000)] {
		s.sample = append(s.sample, area.cells())
	}
	return nil
}

func (a *cvapArea) cells() []table.Cell {
	var black float64
	for _, n := range cvapBlack {
		black += a.citizens[n]
	}
	if total := a.citizens[cvapTotal]; black <= total+cvapRounding {
		black = min(black, total)
	}
	var hispanic table.Cell
	if a.seen[cvapHispanic] {
		hispanic = table.Float(a.citizens[cvapHispanic])
	}
	return []table.Cell{table.Text(a.geoid), table.Text(a.name), table.Float(a.citizens[cvapTotal]), table.Float(black), hispanic, table.Float(a.population)}
}

func (c *cvapRows) Read() ([]table.Cell, error) {
	if len(c.areas) == 0 {
		return nil, io.EOF
	}
	area := c.areas[0]
	c.areas, c.line, c.sheet.weight = c.areas[1:], area.line, area.rows
	return area.cells(), nil
}

func (c *cvapRows) Line() int { return c.line }
