package people

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/source"
)

// IsPlain reports whether the file has no share, and its counts are all digits alone, as a census's are.
func (r *Reader) IsPlain() bool {
	return !slices.ContainsFunc(r.quantities(), func(q *quantity) bool { return q.scale != nil }) &&
		!slices.ContainsFunc(r.Columns(), func(c *frame.Column) bool { return !c.AllDigits() })
}

// ReadPlain returns the people of some rows of such a file. It reports false if any row needs the
// attention of [Reader.Read]. It records nothing, and so is safe for concurrent use.
func (r *Reader) ReadPlain(rows []int32) (units []district.Unit, hispanic []float64, ok bool) {
	units = make([]district.Unit, len(rows))
	if r.hispanic != nil {
		hispanic = make([]float64, len(rows))
	}
	for i, row := range rows {
		u := district.Unit{Population: r.population.add(row), VAP: r.vap.add(row), BVAP: r.black.add(row)}
		hvap := r.hispanic.add(row)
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
