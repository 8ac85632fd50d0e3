package ingest

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/seatbound/seatbound/ingest/table"
)

// round ranks the contests held for one seat in one year; the highest decides.
// A special election counts only where there was no regular one: in Texas in
// 1996 and 2006 courts ordered them in its place, as open primaries.
type round int

const (
	primary round = iota
	specialPrimary
	special
	specialRunoff
	general
	runoff = general + 1<<20 // numbered and dated rounds come between
	final  = runoff + 1
)

var (
	primaryStage  = regexp.MustCompile(`^p$|pri|caucus|convention|^(rep|dem|gop|lib|green)`)
	generalStage  = regexp.MustCompile(`^$|^(\d{4})?(g|ge|gen|general|regular|november)(election)?(\d{4})?$|special|runoff`)
	numberedStage = regexp.MustCompile(`^(?:rcv)?(?:round)?(\d{1,2})(?:st|nd|rd|th)?(?:round)?$`)
)

// parseStage reads the name, number or date of a round.
func parseStage(text string, isPrimary, isSpecial, isRunoff bool) (round, bool) {
	stage := squash(text)
	isPrimary = isPrimary || primaryStage.MatchString(stage)
	isSpecial = isSpecial || strings.Contains(stage, "special")
	isRunoff = isRunoff || strings.Contains(stage, "runoff")
	known := isPrimary || generalStage.MatchString(stage)
	switch m := numberedStage.FindStringSubmatch(stage); {
	case isPrimary && isSpecial:
		return specialPrimary, known
	case isPrimary:
		return primary, known
	case isSpecial && isRunoff:
		return specialRunoff, known
	case isSpecial:
		return special, known
	case isRunoff:
		return runoff, known
	case known:
		return general, true
	case m != nil:
		n, _ := strconv.Atoi(m[1])
		return general + 1 + round(n), true
	case stage == "final" || stage == "finalround":
		return final, true
	}
	for _, layout := range []string{time.DateOnly, "1/2/2006", time.RFC3339} {
		if day, err := time.Parse(layout, text); err == nil && isYear(day.Year()) {
			return general + 1 + round(400*day.Year()+day.YearDay()), true
		}
	}
	return general, false
}

func isStage(cell *table.Cell) bool {
	_, known := parseStage(cell.String(), false, false, false)
	return known && !isNumber(cell)
}

// findStage also takes a vaguely named column, if its values name rounds.
func (s *sheet) findStage() (int, error) {
	column, err := s.detect(stageNames)
	if vague := s.called("election", "phase", "contest", "racetype", "electionname", "type"); column == absent && vague != absent && s.all(vague, isStage) {
		column = vague
	}
	return s.use(roleStage, column), err
}

func (r *returnsReader) roundOf(row []table.Cell) round {
	var stage table.Cell
	if r.stage != absent && !row[r.stage].Missing() {
		stage = row[r.stage]
	}
	found, known := parseStage(stage.String(), isYes(row, r.primary), isYes(row, r.special), isYes(row, r.runoff))
	if !known {
		r.sheet.fail(r.stage, "%s is not a round that is known: write general, runoff, special, primary, a round's number or a date", show(&stage))
	}
	return found
}
