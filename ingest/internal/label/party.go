package label

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/district"
)

var (
	// These match one party's name in lower case, without its spaces and punctuation.
	democratic = regexp.MustCompile(`^(prefers|the)?(d|dems?|democrats?|dfl|dnl|dnpl|demnpl|` +
		`democrat(ic)?(farmerlabor|npl|nonpartisanleague)?)(party)?$`)
	republican = regexp.MustCompile(`^(prefers|the)?(r|rep|repub|gop|ir|(independent)?republicans?)(party)?$`)
	// An Independent Democrat may or may not be one, and a nonpartisan ballot hides the party.
	noParty = regexp.MustCompile(`dem|repub|^(n[ap]?|non(e|partisan)?|null|unk(nown)?|vacant|writeins?|` +
		`y|yes|no|true|false|tb[acd]|tobe\w+|pending|undecided|uncalled|unclear|unavailable|missing|x+|` +
		`not(available|known|applicable|given))?$`)
	minorParty = regexp.MustCompile(`(?i)^(i|l|g|o|lib|grn|con|wfp?|oth)$|ind|libert|green|conserv|` +
		`constitu|progress|working|reform|social|unaffil|no party|other`)

	fusion = regexp.MustCompile(`[/,;+&]`)
)

// Party reads a party's name or code, or several of them in one cell, as in "DEM/PROG".
// The party is not known if the cell has both major ones.
func Party(text string) district.Party {
	var isDemocratic, isRepublican, unclear bool
	for _, name := range fusion.Split(strings.ToLower(text), -1) {
		name = strings.Join(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }), "")
		isDemocratic = isDemocratic || democratic.MatchString(name)
		isRepublican = isRepublican || republican.MatchString(name)
		unclear = unclear || noParty.MatchString(name)
	}
	switch {
	case isDemocratic && !isRepublican:
		return district.Democratic
	case isRepublican && !isDemocratic:
		return district.Republican
	case isDemocratic || unclear:
		return 0
	}
	return district.OtherParty
}

// IsMinorParty reports whether a word is known to name a party other than the major two.
func IsMinorParty(text string) bool { return minorParty.MatchString(text) }
