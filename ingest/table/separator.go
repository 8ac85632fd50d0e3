package table

import (
	"bytes"
	"regexp"
	"slices"
)

var separatorNames = map[byte]string{',': "comma", '\t': "tab", ';': "semicolon", '|': "pipe", ' ': "space"}

// looseComma is one that does not stand between two digits.
var looseComma = regexp.MustCompile(`(?s)\D,.|.,\D`)

// sniffSeparator picks the separator that yields the most known column names
// and, among equals, the most rows of one width. Commas and spaces also occur
// inside numbers and names, so they lose ties.
func sniffSeparator(head []byte, isHeader func(string) bool) byte {
	if tag := separatorTag.FindSubmatch(head); tag != nil {
		return tag[1][0]
	}
	best, bestScore := byte(','), []int{0, 0}
	for _, separator := range []byte("\t;|, ") {
		names, regular, rows := trySeparator(head, separator, isHeader)
		if separator == ' ' {
			// Any prose splits on spaces, so they need more to go on.
			if bestScore[0] >= 2 || 2*regular <= rows ||
				2*bestScore[1] > rows && (best != ',' || looseComma.Match(head)) {
				continue
			}
			if whole, _, _ := trySeparator(head, ',', isHeader); whole == 1 && names < 2 {
				continue // one column, whose values have spaces in them
			}
		}
		if names < 2 {
			names = 0
		}
		if score := []int{min(names, 2), regular}; slices.Compare(score, bestScore) > 0 {
			best, bestScore = separator, score
		}
	}
	return best
}

// trySeparator returns the most known names in any row, how many rows have the
// commonest width above one, and how many rows there are.
func trySeparator(head []byte, separator byte, isHeader func(string) bool) (names, regular, rows int) {
	d := newDelimited(bytes.NewReader(head), separator)
	widths := map[int]int{}
	for rows < 200 {
		row, _, err := d.next()
		if err != nil || len(row) > maxColumns {
			break
		}
		if filled(row) == 0 {
			continue
		}
		rows++
		if rows <= headerSearchRows {
			names = max(names, known(row, isHeader))
		}
		if len(row) > 1 {
			widths[len(row)]++
			regular = max(regular, widths[len(row)])
		}
	}
	return names, regular, rows
}
