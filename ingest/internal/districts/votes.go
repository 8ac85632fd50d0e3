package districts

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/party"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
)

// JoinVotes gives districts their votes from a table of its own, and returns their
// contest. A side that has no years joins on state and district alone. history is
// the name of the contest that history used, or "".
func JoinVotes(f *source.File, districts []district.District, history string) (district.Contest, error) {
	keys, err := seats.Read(f)
	if err != nil {
		return district.Contest{}, err
	}
	votes, err := party.Find(f, history)
	if err != nil {
		return district.Contest{}, err
	}
	byYear := slices.ContainsFunc(districts, func(d district.District) bool { return d.Year != 0 }) &&
		slices.ContainsFunc(keys.Rows, func(r seats.Row) bool { return r.Year != 0 })
	joinKey := func(key seats.Key) seats.Key {
		if !byYear {
			key.Year = 0
		}
		return key
	}
	rowOf, used := map[seats.Key]int{}, map[int]bool{}
	for row := range f.Rows {
		key, ok := keys.Settle(row)
		if first, twice := rowOf[joinKey(key)]; ok && twice {
			again := seats.Origin{File: f, Line: f.Line(row)}
			again.Duplicate(joinKey(key), seats.Origin{File: f, Line: f.Line(first)})
		} else if ok {
			rowOf[joinKey(key)], used[row] = row, false
		}
	}
	var lacking []string
	for i := range districts {
		d := &districts[i]
		if row, found := rowOf[joinKey(seats.KeyOf(d))]; found {
			d.Votes, used[row] = votes.Read(row), true
		}
		if d.Votes == nil {
			lacking = append(lacking, d.String())
		}
	}
	for row := range f.Rows {
		if isUsed, isSeat := used[row]; isUsed {
			f.Use(row)
		} else if isSeat {
			f.Leave(row, "no such district")
		}
	}
	if len(lacking) == len(districts) {
		return district.Contest{}, f.Log.Errorf("it has the votes of none of the districts, such as %s",
			lacking[0])
	}
	if lacking != nil {
		f.Log.Warn("it has no votes for %s.", seats.Describe(lacking))
	}
	return votes.Contest, f.Log.Err()
}
