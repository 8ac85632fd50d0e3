package source

import (
	"regexp"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
)

// Answer is what a cell of a yes/no column says.
type Answer int

// A blank cell, or one such as "vacant", is Unanswered.
const (
	Unanswered Answer = iota
	No
	Yes
)

var noAnswer = regexp.MustCompile(`^(vacan(t|cy)\b.*|open( seat)?|unknown|unk|undecided|uncalled|pending|tbd|` +
	`missing|not (available|reported|stated|known)|declined?\b.*)$`)

// SaysNothing reports whether text in lower case stands for the lack of an answer.
func SaysNothing(text string) bool { return noAnswer.MatchString(text) }

// ParseYesNo reads a cell that says yes or no, in any of the usual ways.
func ParseYesNo(cell *table.Cell) (Answer, bool) {
	switch text := strings.ToLower(cell.String()); text {
	case "1", "1.0", "1.00", "1,0", "1,00", "yes", "y", "true", "t", "won":
		return Yes, true
	case "0", "0.0", "0.00", "0,0", "0,00", "no", "n", "false", "f", "lost":
		return No, true
	default:
		return Unanswered, cell.Missing() || SaysNothing(text)
	}
}

// IsYesOrNo reports whether ParseYesNo can read a cell.
func IsYesOrNo(cell *table.Cell) bool {
	_, ok := ParseYesNo(cell)
	return ok
}

// IsYes reports whether a cell says yes.
func IsYes(cell *table.Cell) bool {
	answer, _ := ParseYesNo(cell)
	return answer == Yes
}
