package ingest

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/table"
)

var (
	noOutcomeWords = regexp.MustCompile(`^(vacan(t|cy)\b.*|open( seat)?|unknown|unk|undecided|uncalled|pending|tbd|missing|not (available|reported|stated|known)|declined?\b.*)$`)

	blackWords = `(black|blk|african ?american|afr? ?am(er)?|afro ?\w*)`
	// "Non-Hispanic Black" is Black: only a negation that reaches the word counts.
	deniedBlack = regexp.MustCompile(`\b(non|not|no|neither|nor|other than|except|excluding) ?(an? |\w+ n?or )?` + blackWords + `\b(( or |/)` + blackWords + `)?|\b` + blackWords + ` ?[:=] ?(no|false|0)\b`)
	saysBlack   = regexp.MustCompile(`\b(nh)?` + blackWords + `\b|^(b|aa)$`)
	otherRace   = regexp.MustCompile(`\b((nh|non)?(white|caucasian|anglo|hisp|latin|asian|native|indian|indigenous|pacific|hawaiian|middle east|multi)|(arab|mena|other|two or more|aapi|aian|nhpi)\b)|^[whaonl]$`)
)

// parseYesNo reads a flag. BlackWinner stands for yes.
func parseYesNo(cell *table.Cell) (Outcome, bool) {
	switch text := strings.ToLower(cell.String()); text {
	case "1", "1.0", "1.00", "1,0", "1,00", "yes", "y", "true", "t", "won":
		return BlackWinner, true
	case "0", "0.0", "0.00", "0,0", "0,00", "no", "n", "false", "f", "lost":
		return OtherWinner, true
	default:
		return NoOutcome, cell.Missing() || noOutcomeWords.MatchString(text)
	}
}

func isYesOrNo(cell *table.Cell) bool {
	_, ok := parseYesNo(cell)
	return ok
}

// parseRace reads a race given as text. Text that names no race known here is
// not Black, and not familiar.
func parseRace(cell *table.Cell) (outcome Outcome, familiar bool) {
	text := strings.Join(strings.FieldsFunc(strings.ToLower(cell.String()), func(r rune) bool {
		return unicode.In(r, unicode.White_Space, unicode.Pd) || r == '_' || r == '.' || r == '−'
	}), " ")
	if cell.Missing() || noOutcomeWords.MatchString(text) {
		return NoOutcome, true
	}
	affirmed := deniedBlack.ReplaceAllString(text, " ")
	if saysBlack.MatchString(affirmed) {
		return BlackWinner, true
	}
	return OtherWinner, affirmed != text || otherRace.MatchString(text)
}

func isRace(cell *table.Cell) bool {
	_, familiar := parseRace(cell)
	return familiar
}

func isYesCell(cell *table.Cell) bool {
	answer, _ := parseYesNo(cell)
	return answer == BlackWinner
}
