package ingest

import (
	"regexp"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
)

var (
	noOutcomeWords = regexp.MustCompile(`^(vacan(t|cy)\b.*|open( seat)?|unknown|unk|undecided|uncalled|pending|tbd|missing|not (available|reported|stated|known)|declined?\b.*)$`)

	blackWords = `(black|blk|african[- _]?american|afr?\.?[- ]?am(er)?|afro[- ]?\w*)`
	// "Non-Hispanic Black" is Black: only a negation right before the word counts.
	deniedBlack = regexp.MustCompile(`\b(non|not|no|neither|nor|other than|except|excluding)[- –—_]*(an? )?` + blackWords + `\b(( or |/)` + blackWords + `)?`)
	saysBlack   = regexp.MustCompile(`\b(nh)?` + blackWords + `\b|^(b|aa)$`)
	otherRace   = regexp.MustCompile(`white|caucasian|anglo|hisp|latin|asian|native|indian|indigenous|pacific|hawaiian|middle east|arab|mena|other|multi|two or more|aapi|aian|nhpi|^[whaonl]$`)
)

// parseYesNo reads a flag. BlackWinner stands for yes.
func parseYesNo(cell *table.Cell) (Outcome, bool) {
	switch text := strings.ToLower(cell.String()); text {
	case "1", "1.0", "1.00", "1,0", "1,00", "yes", "y", "true", "t":
		return BlackWinner, true
	case "0", "0.0", "0.00", "0,0", "0,00", "no", "n", "false", "f":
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
	text := strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(cell.String(), "_", " ")), " "))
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
