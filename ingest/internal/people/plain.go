package people

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/source"
)

// Plain reads a file of units whose counts are all digits alone, as a census's
// are. It records nothing, and so is safe for concurrent use.
type Plain struct{ r *Reader }

// Plain returns nil if the file has a share, or a count in any other notation.
func (r *Reader) Plain() *Plain {
	if slices.ContainsFunc(r.quantities(), func(q *quantity) bool { return q.scale != nil }) ||
		slices.ContainsFunc(r.Columns(), func(c *frame.Column) bool { return !c.AllDigits() }) {
		return nil
	}
	return &Plain{r}
}

// Read returns the people of some rows. It reports false if any row needs the
// attention of [Reader.Read].
func (p *Plain) Read(rows []int32) (units []district.Unit, hispanic []float64, ok bool) {
	units = make([]district.Unit, len(rows))
	if p.r.hispanic != nil {
		hispanic = make([]float64, len(rows))
	}
	for i, row := range rows {
		u := district.Unit{Population: p.r.population.add(row), VAP: p.r.vap.add(row), BVAP: p.r.black.add(row)}
		hvap := p.r.hispanic.add(row)
		if u.BVAP > u.VAP || hvap > u.VAP || u.Population+u.VAP > source.MaxCount {
			return nil, nil, false
		}
		units[i] = u
		if hispanic != nil {
			hispanic[i] = hvap
		}
	}
	return units, hispanic, true
}

// add sums a row of digits. It is 0 for a quantity that is nil.
func (q *quantity) add(row int32) float64 {
	if q == nil {
		return 0
	}
	var sum int64
	for i := range q.columns {
		sum += int64(q.columns[i].Code(int(row)).Number())
	}
	return float64(sum)
}
