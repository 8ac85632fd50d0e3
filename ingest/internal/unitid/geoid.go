package unitid

import (
	"strconv"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/internal/usa"
)

// The widths of the Census Bureau's GEOIDs.
const (
	StateWidth       = 2
	CountyWidth      = 5
	SubdivisionWidth = 10
	PrecinctWidth    = 11
	GroupWidth       = 12
	BlockWidth       = 15
)

// blockDivisor leaves the first five digits of a block's GEOID.
const blockDivisor = 1e10

// levels has a last, empty place for all the widths past a block's.
var levels = [BlockWidth + 2]string{
	CountyWidth: "county", SubdivisionWidth: "county subdivision", PrecinctWidth: "precinct or tract",
	GroupWidth: "block group", BlockWidth: "block",
}

// Level names the unit that a GEOID of this width identifies, or returns "".
func Level(width int) string { return levels[min(width, BlockWidth+1)] }

// States has room for every FIPS code. Place 0 is for rows of no known state.
const States = 100

var isState = func() (valid [States]bool) {
	for fips := range valid {
		_, valid[fips] = usa.ByFIPS(fips)
	}
	return valid
}()

// Geoid is an identifier read as the Census Bureau's.
type Geoid struct {
	Width int // without any prefix
	// State and County are its first two digits and its next three. They are 0 if
	// those are no digits, or the width is no GEOID's.
	State, County int
	Numeric       bool
	Level         string // the summary level in its prefix, or ""

	lead      int // its first five digits, as a number
	keepsZero bool
}

// parseGeoid reads an identifier as it is written.
func parseGeoid(c *frame.Column, row int) Geoid {
	code := c.Code(row)
	if !code.IsDigits() {
		return parseText(c.Text(row))
	}
	g := Geoid{Width: code.Width(), Numeric: true, keepsZero: code != code.Unpadded()}
	if g.Width >= CountyWidth {
		g.lead = int(code.Number() / frame.PowerOfTen(g.Width-CountyWidth))
	} else {
		g.lead = int(code.Number() * frame.PowerOfTen(CountyWidth-g.Width))
	}
	return g.placed()
}

func parseText(text string) Geoid {
	id, prefixed := label.BareGeoid(text)
	g := Geoid{Width: len(id), Numeric: label.IsDigits(id), keepsZero: prefixed || id != "" && id[0] == '0'}
	if prefixed {
		g.Level = text[:3]
	}
	padded := id + "00000"
	switch {
	case label.IsDigits(padded[:CountyWidth]):
		g.lead, _ = strconv.Atoi(padded[:CountyWidth])
	case label.IsDigits(padded[:StateWidth]):
		g.lead, _ = strconv.Atoi(padded[:StateWidth] + "000")
	}
	return g.placed()
}

func (g Geoid) placed() Geoid {
	g.State, g.County = 0, 0
	switch state := g.lead / 1000; {
	case !isState[state]:
	case Level(g.Width) != "":
		g.State, g.County = state, g.lead%1000
	case g.Level != "" && g.Width < BlockWidth: // its prefix vouches for it
		g.State = state
	}
	return g
}

// mayHaveLostZero reports whether one more digit would make a GEOID's width. A
// spreadsheet strips zeros only from numbers.
func (g Geoid) mayHaveLostZero() bool { return g.Numeric && Level(g.Width+1) != "" }

// restored puts a zero in front.
func (g Geoid) restored() Geoid {
	g.Width, g.lead = g.Width+1, g.lead/10
	return g.placed()
}

// IsWholeState recognises the identifier of a state or of the nation: 01, 0400000US01 or 01000.
func (g Geoid) IsWholeState() bool {
	short := g.Width <= StateWidth && (g.Numeric || g.Level != "")
	return short || g.Width == CountyWidth && g.Numeric && g.lead%1000 == 0
}

// IsLettered recognises a part of a Census precinct, such as 12057000101A.
// A block group has as many places, all digits.
func (g Geoid) IsLettered() bool { return !g.Numeric && g.Width == GroupWidth && g.State != 0 }
