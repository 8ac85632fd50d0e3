package ingest

import (
	"bytes"

	"github.com/seatbound/seatbound/ingest/table"
)

// all reports whether a column has values in the sample, and each passes a test.
func (s *sheet) all(column int, test func(*table.Cell) bool) bool {
	pass, total := s.tally(column, test)
	return total > 0 && pass == total
}

// most is like all, for a majority.
func (s *sheet) most(column int, test func(*table.Cell) bool) bool {
	pass, total := s.tally(column, test)
	return 2*pass > total
}

func (s *sheet) tally(column int, test func(*table.Cell) bool) (pass, total int) {
	for _, row := range s.sample {
		if cell := &row[column]; !cell.Missing() && !isTotal(cell.String()) && (column > 0 || len(row) == 1 || !isNote(row)) {
			if total++; test(cell) {
				pass++
			}
		}
	}
	return pass, total
}

// repeats reports whether most of a column's values are also in another row.
func (s *sheet) repeats(column int) bool {
	state, _ := s.detect(stateNames)
	seen := map[[2]string]bool{}
	for _, row := range s.sample {
		key := [2]string{row[column].String()}
		if state != absent {
			key[1] = row[state].String()
		}
		seen[key] = true
	}
	return 4*len(seen) <= 3*len(s.sample)
}

func (s *sheet) sameValues(a, b int) bool {
	for _, row := range s.sample {
		if !bytes.Equal(row[a].Bytes(), row[b].Bytes()) {
			return false
		}
	}
	return true
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
