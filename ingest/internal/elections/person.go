package elections

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/internal/lists"
	"golang.org/x/text/unicode/norm"
)

// person is a name taken apart, in lower case and without accents.
type person struct {
	given            []string // first and middle names or initials
	nickname, suffix string
	surname          string
}

var (
	nicknamePattern = regexp.MustCompile(`["“(]([^"”)]*)["”)]`)
	suffixPattern   = regexp.MustCompile(`(?i)[, ]+(jr|sr|ii|iii|iv)\b\.?`)
	// Ballots mark incumbents and parties: (I), (DEM), (D-GA), *.
	tagPattern = regexp.MustCompile(`(?i)\*|\(([a-z](-[a-z]{2})?|inc|incumbent|dem|rep|lib|ind|grn|gop|wi|` +
		`write-?in|democrat(ic)?|republican)\)`)
	titlePattern = regexp.MustCompile(`(?i)^(rep|hon|dr|mr|mrs|ms|rev)\b\.? `)
)

func parsePerson(name string) person {
	var p person
	name = titlePattern.ReplaceAllString(tagPattern.ReplaceAllString(name, " "), "")
	if m := nicknamePattern.FindStringSubmatch(name); m != nil {
		p.nickname = strings.Join(nameWords(m[1]), " ")
		name = strings.Replace(name, m[0], " ", 1)
	}
	if m := suffixPattern.FindStringSubmatch(name); m != nil {
		p.suffix, name = strings.ToLower(m[1]), strings.Replace(name, m[0], "", 1)
	}
	if last, first, inverted := strings.Cut(name, ","); inverted {
		name = first + " " + last
	}
	parts := nameWords(name)
	plain := lists.Without(parts, func(w string) bool { return strings.ContainsAny(w, "0123456789") })
	if len(plain) > 1 {
		parts = plain // a ballot's code is no part of a whole name
	}
	if len(parts) > 0 {
		p.given, p.surname = parts[:len(parts)-1], parts[len(parts)-1]
	}
	return p
}

func nameWords(text string) []string {
	return strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		case unicode.Is(unicode.Mn, r) || r == '\'' || r == '’':
			return -1
		}
		return ' '
	}, norm.NFD.String(text)))
}

// goesBy returns the first given name that is more than an initial, or else
// the initials, and the initials of the other given names.
func (p person) goesBy() (name string, others []byte) {
	for _, part := range p.given {
		if name == "" && len(part) > 1 {
			name = part
		} else {
			others = append(others, part[0])
		}
	}
	if name == "" {
		return strings.Join(p.given, " "), nil
	}
	return name, others
}

// is reports whether two spellings are one name: the same surname and first
// name or stated nickname, with no middle initial or suffix that differs. It
// does not know that Bobby is Robert, because that would be a guess.
func (p person) is(q person) bool {
	if p.surname != q.surname || p.suffix != "" && q.suffix != "" && p.suffix != q.suffix {
		return false
	}
	a, middleA := p.goesBy()
	b, middleB := q.goesBy()
	if len(middleA) > 0 && len(middleB) > 0 && !bytes.ContainsAny(middleA, string(middleB)) {
		return false
	}
	return a == b || p.isCalled(b) || q.isCalled(a) || p.isCalled(q.nickname)
}

// isLike reports whether either's surname is in the other's name.
func (p person) isLike(q person) bool {
	return p.surname == q.surname || slices.Contains(p.given, q.surname) || slices.Contains(q.given, p.surname)
}

func (p person) isCalled(name string) bool { return p.nickname != "" && p.nickname == name }

// tidyName undoes the escapes that exports pile on the quotes around a nickname.
func tidyName(name string) string {
	name = strings.ReplaceAll(strings.ReplaceAll(name, `\`, ""), `""`, `"`)
	return strings.Join(strings.Fields(name), " ")
}

// withoutParty takes the code of a row's own party off either end of its candidate's name.
func withoutParty(name, party string) string {
	isCode := func(word string) bool {
		code := heading.Squash(word)
		sameMajor := isMajor(label.Party(code)) && label.Party(code) == label.Party(party)
		return len(code) > 1 && word == strings.ToUpper(word) && (code == heading.Squash(party) || sameMajor)
	}
	switch parts := strings.Fields(name); {
	case len(parts) < 3:
	case isCode(parts[0]):
		return strings.TrimLeft(strings.Join(parts[1:], " "), "-– ")
	case isCode(parts[len(parts)-1]):
		return strings.TrimRight(strings.Join(parts[:len(parts)-1], " "), "-–, ")
	}
	return name
}
