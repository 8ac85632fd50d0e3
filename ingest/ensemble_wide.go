package ingest

import (
	"math"
	"regexp"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// readWide reads a plan a row and a share a column, after any column that names the plan.
func (r *ensembleReader) readWide(draw int) (err error) {
	s := r.sheet
	if r.State, err = s.fallbackState(); err != nil {
		return err
	}
	r.Basis = s.declare(Basis{})
	draw, columns, err := s.findShareColumns(draw)
	if err != nil {
		return err
	}
	s.notice("read as a plan a row, with %s", words.Count(len(columns), "district"))
	scale := s.newShareScale("the table", false, columns...)
	numbered := draw != absent && s.most(draw, isNumber)
	err = s.each(func(row []table.Cell) {
		plan := absent
		if !numbered || isNumber(&row[draw]) {
			plan = r.newPlan()
		}
		for _, c := range columns {
			if share := scale.read(c, &row[c.index]); plan == absent {
				r.addNamed(row[draw].String(), District{State: r.State, Share: share})
			} else {
				r.add(plan, share, 0)
			}
		}
	})
	if err != nil {
		return err
	}
	return scale.confirm()
}

// districtStem matches what is left of headings like d1 or BVAP_07 without their numbers.
var districtStem = regexp.MustCompile(`^(d|v|x|[chs]d|col|column|dist|district|rank|sorted|black|bc?vap|ap|vap|share|pct|percent|frac)*$`)

// findShareColumns returns the column that names each plan, if any, and those of its districts.
func (s *sheet) findShareColumns(draw int) (int, []*numberColumn, error) {
	var columns []*numberColumn
	var whole, ignored []int
	stems := map[string]bool{}
	for i, heading := range s.columns {
		c, stem := s.newNumbers(i, false), strings.Join(strings.FieldsFunc(squash(heading.Name), unicode.IsDigit), "")
		isShare := func(cell *table.Cell) bool { _, _, ok := c.parse(cell); return ok }
		isWhole := func(cell *table.Cell) bool { v, signed, _ := c.parse(cell); return v == math.Trunc(v) && !signed }
		isZero := func(cell *table.Cell) bool { v, _, _ := c.parse(cell); return v == 0 }
		switch {
		case i == draw || i == 0 && draw == absent && (!s.most(i, isShare) || s.all(i, isWhole) && !s.repeats(i)):
			draw = s.use(roleDraw, i)
		case !districtStem.MatchString(stem):
			ignored = append(ignored, i)
		case s.all(i, isWhole) && !s.all(i, isZero):
			whole = append(whole, i)
		default:
			columns, s.needed, stems[stem] = append(columns, c), append(s.needed, i), true
		}
	}
	const rule = "a table with a plan a row needs a column of Black shares for each district, headed alike, as d1, d2 or bvap_1, bvap_2"
	switch {
	case len(whole) > 0:
		return absent, nil, s.errorf("%s, but found whole numbers in %s", rule, s.headings(whole))
	case len(stems) != 1:
		return absent, nil, s.errorf("%s, but found %s", rule, s.headings(s.where(func(i int) bool { return i != draw })))
	case len(ignored) > 0:
		s.notice("not taken for districts: %s", s.headings(ignored))
	}
	return draw, columns, nil
}
