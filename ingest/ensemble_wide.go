package ingest

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// readWide reads a plan a row and a share a column, after any column that names the plan.
func (r *ensembleReader) readWide(draw int) error {
	s := r.sheet
	if err := r.findState(); err != nil {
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
		r.checkState(row)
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

// otherMeasure matches headings of things, other than Black shares, that are kept by district.
var otherMeasure = regexp.MustCompile(`dem|rep|vote|pres|gov|party|partisan|hisp|hvap|latin|white|wvap|asian|native|minority|pop|polsby|reock|compact`)

// findShareColumns returns the column that names each plan, if any, and those of
// its districts: the most columns whose headings differ only in a number or a letter.
func (s *sheet) findShareColumns(draw int) (int, []*numberColumn, error) {
	if draw == absent && s.namesRows(0) {
		draw = 0
	}
	s.use(roleDraw, draw)
	groups := map[string][]int{}
	for i, heading := range s.columns {
		stem := strings.Join(strings.FieldsFunc(squash(heading.Name), unicode.IsDigit), "")
		if len(squash(heading.Name)) == 1 {
			stem = ""
		}
		if i != draw && !otherMeasure.MatchString(stem) && !s.serves(i, roleState) {
			groups[stem] = append(groups[stem], i)
		}
	}
	bySize := slices.SortedFunc(maps.Values(groups), func(a, b []int) int { return len(b) - len(a) })
	const rule = "a table with a plan a row needs a column of Black shares for each district, headed alike, as d1, d2 or bvap_1, bvap_2"
	if len(bySize) == 0 || len(bySize) > 1 && len(bySize[0]) == len(bySize[1]) {
		return absent, nil, s.errorf("%s, but found %s", rule, s.headings(s.where(func(i int) bool { return i != draw })))
	}
	if ignored := s.where(func(i int) bool { return i != draw && !slices.Contains(bySize[0], i) && !s.serves(i, roleState) }); ignored != nil {
		s.notice("not taken for districts: %s", s.headings(ignored))
	}

	var columns []*numberColumn
	var whole []int
	for _, i := range bySize[0] {
		columns, s.needed = append(columns, s.newNumbers(i, false)), append(s.needed, i)
		if s.all(i, isWhole) && !s.all(i, func(cell *table.Cell) bool { value, _ := cell.Plain(); return value == 0 }) {
			whole = append(whole, i)
		}
	}
	// Whole numbers may be districts' numbers or, where no heading vouches for them, some count.
	if s.job.opts.Shares == "" && (len(whole) == len(columns) || len(whole) > 0 && s.headerless()) {
		return absent, nil, s.errorf("found only whole numbers in %s. If they are percents, give --shares percent. If they are districts' numbers, %s", s.headings(whole), needsShares)
	}
	return draw, columns, nil
}

func isWhole(cell *table.Cell) bool {
	value, plain := cell.Plain()
	return plain && value == math.Trunc(value)
}

// namesRows reports whether a column holds names or, if it has no heading, rising whole numbers.
func (s *sheet) namesRows(column int) bool {
	if s.serves(column, roleState) || s.columns[column].Name != "" && s.most(column, isNumeral) {
		return false
	}
	last := -1.0
	return !s.most(column, isNumeral) || (len(s.sample) > 1 || !s.headerless()) && s.all(column, func(cell *table.Cell) bool {
		value, _ := cell.Plain()
		rises := value > last
		last = value
		return isWhole(cell) && rises
	})
}

// isNumeral is isNumber under either decimal mark.
func isNumeral(cell *table.Cell) bool {
	mark, _ := cell.Mark()
	return mark != 0 || isNumber(cell)
}
