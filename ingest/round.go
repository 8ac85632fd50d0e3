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

// roundReader tells each row's round.
type roundReader struct {
	sheet                                   *sheet
	stage, primary, runoff, special, office int  // columns, or absent
	allPrimary                              bool // by the file's name, where no column says
}

var (
	partialTerm = regexp.MustCompile(`special|unexpired|(short|partial)term|vacancy`)
	openPrimary = regexp.MustCompile(`(?i)(jungle|open|nonpartisan)\W*primary`)
)

func (s *sheet) newRoundReader(office int) (*roundReader, error) {
	stage, err := s.detect(stageNames)
	// A vaguely named column will do, if its values name rounds.
	if vague := s.called("election", "phase", "contest", "racetype", "electionname", "type"); stage == absent && vague != absent && s.all(vague, isStage) {
		stage = vague
	}
	r := &roundReader{
		sheet: s, office: office, stage: s.use(roleStage, stage),
		primary: s.use("primary", s.called("primary", "isprimary")),
		runoff:  s.use("runoff", s.called("runoff", "isrunoff")),
		special: s.use("special", s.called("special", "isspecial")),
	}
	name := strings.ToLower(s.stem())
	if r.allPrimary = stage == absent && r.primary == absent && strings.Contains(name, "primary") && !strings.Contains(name, "general"); r.allPrimary {
		s.notice("these are a primary's returns, from the file's name")
	}
	return r, err
}

func (r *roundReader) read(row []table.Cell, state string) round {
	var stage, office string
	if r.stage != absent && !row[r.stage].Missing() {
		stage = row[r.stage].String()
	}
	if r.office != absent {
		office = squash(row[r.office].String())
	}
	if state == "LA" { // its open primary is held on election day, and a majority wins the seat
		stage = openPrimary.ReplaceAllString(stage, "general")
	}
	found, known := parseStage(stage, r.allPrimary || isYes(row, r.primary) || strings.Contains(office, "primary"),
		isYes(row, r.special) || partialTerm.MatchString(office), isYes(row, r.runoff) || strings.Contains(office, "runoff"))
	if !known {
		r.sheet.fail(r.stage, "%s is not a round that is known: write general, runoff, special, primary, a round's number or a date", show(&row[r.stage]))
	}
	return found
}
