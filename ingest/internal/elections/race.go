package elections

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
)

const blackWords = `(black|blk|african ?american|afr? ?am(er)?|afro ?\w*)`

var (
	// "Non-Hispanic Black" is Black: only a negation that reaches the word counts.
	deniedBlack = regexp.MustCompile(
		`\b(non|not|no|neither|nor|other than|except|excluding) ?(an? |\w+ n?or )?` + blackWords + `\b` +
			`(( or |/)` + blackWords + `)?|\b` + blackWords + ` ?[:=] ?(no|false|0)\b`)
	saysBlack = regexp.MustCompile(`\b(nh)?` + blackWords + `\b|^(b|aa)$`)
	otherRace = regexp.MustCompile(`\b((nh|non)?(white|caucasian|anglo|hisp|latin|asian|native|indian|indigenous|` +
		`pacific|hawaiian|middle east|multi)|(arab|mena|other|two or more|aapi|aian|nhpi)\b)|^[whaonl]$`)
)

// parseRace reads a race given as text. Text that names no race known here is
// not Black, and not familiar.
func parseRace(cell *table.Cell) (outcome district.Outcome, familiar bool) {
	text := strings.Join(strings.FieldsFunc(strings.ToLower(cell.String()), func(r rune) bool {
		return unicode.In(r, unicode.White_Space, unicode.Pd) || r == '_' || r == '.' || r == '−'
	}), " ")
	if cell.Missing() || source.SaysNothing(text) {
		return district.NoOutcome, true
	}
	affirmed := deniedBlack.ReplaceAllString(text, " ")
	if saysBlack.MatchString(affirmed) {
		return district.BlackWinner, true
	}
	return district.OtherWinner, affirmed != text || otherRace.MatchString(text)
}

func isFamiliarRace(cell *table.Cell) bool {
	_, familiar := parseRace(cell)
	return familiar
}

// holdsRaces judges a whole column. headed is set if its heading says race.
func holdsRaces(c *frame.Column, headed bool) bool {
	r := rule.Races{Headed: headed}
	r.Familiar, r.Rows = source.Tally(c, isFamiliarRace)
	r.Spelt, _ = source.Tally(c, func(cell *table.Cell) bool {
		outcome, familiar := parseRace(cell)
		return outcome == district.BlackWinner ||
			familiar && outcome == district.OtherWinner && len(cell.Bytes()) > 1
	})
	return rule.HoldsRaces(r)
}

// parseFlag reads a cell that says whether a Black candidate won.
func parseFlag(cell *table.Cell) (district.Outcome, bool) {
	outcomes := [...]district.Outcome{source.No: district.OtherWinner, source.Yes: district.BlackWinner}
	answer, ok := source.ParseYesNo(cell)
	return outcomes[answer], ok
}

func parseWon(cell *table.Cell) (won, ok bool) {
	switch strings.ToLower(cell.String()) {
	case "w", "win", "winner", "elected":
		return true, true
	case "l", "lose", "loss", "loser", "defeated":
		return false, true
	}
	return source.IsYes(cell), source.IsYesOrNo(cell)
}

func isWonOrLost(cell *table.Cell) bool {
	_, ok := parseWon(cell)
	return ok
}
