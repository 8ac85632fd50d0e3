package source

import (
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// Given returns the column that --column gives for a role in this file, or the
// several of A+B. A flag for this kind of file wins over one for all.
func (f *File) Given(role heading.Role) ([]*frame.Column, error) {
	var chosen []*frame.Column
	scoped := false
	for _, o := range f.overrides(role) {
		parts, err := f.parts(o, o.Header)
		if err != nil {
			return nil, err
		}
		if parts == nil || o.Kind == "" && o.Header[0] == '#' && f.meantForAnother(parts[0], role) {
			continue
		}
		o.Applied.Store(true)
		if o.Kind != "" || !scoped {
			chosen, scoped = parts, o.Kind != ""
		}
	}
	return chosen, nil
}

// IsGiven reports whether --column gives the role in this file.
func (f *File) IsGiven(role heading.Role) bool {
	parts, _ := f.Given(role)
	return parts != nil
}

// Notes returns the columns that --column note says only describe their rows.
func (f *File) Notes() []*frame.Column {
	var notes []*frame.Column
	for _, o := range f.overrides(heading.Note) {
		if parts, _ := f.parts(o, o.Header); parts != nil {
			o.Applied.Store(true)
			notes = append(notes, parts...)
		}
	}
	return notes
}

// Has reports whether a loaded file has the column or columns that a flag names.
func (f *File) Has(o *Override) bool {
	if f.Frame == nil {
		return false
	}
	parts, err := f.parts(o, o.Header)
	return parts != nil || err != nil
}

func (f *File) overrides(role heading.Role) []*Override {
	return lists.Filter(f.Request.Columns, func(o *Override) bool {
		return o.Role == role.Name && (o.Kind == "" || o.Kind == f.Kind) && f.Bundled == nil
	})
}

// parts finds the columns of "A+B". A heading that matches whole wins, and any
// heading may hold a + of its own.
func (f *File) parts(o *Override, header string) ([]*frame.Column, error) {
	found := locate(f.Headings(), header)
	if len(found) > 1 {
		return nil, f.Log.Errorf("--column %s=%s fits %s: give its position, as in %[1]s=#%[4]d",
			o.Role, o.Header, List(lists.Pick(f.Columns, found)), found[0]+1)
	}
	if len(found) == 1 {
		return []*frame.Column{f.Columns[found[0]]}, nil
	}
	for i := len(header) - 1; i > 0; i-- {
		if header[i] != '+' || locate(f.Headings(), header[:i]) == nil {
			continue
		}
		first, err := f.parts(o, header[:i])
		if err != nil {
			return nil, err
		}
		if rest, err := f.parts(o, header[i+1:]); rest != nil || err != nil {
			return append(first, rest...), err
		}
	}
	return nil, nil
}

// locate returns the places of the headings that a flag's header means: as
// written, or else in any case, or else by their letters and digits alone.
func locate(headings []table.Column, header string) []int {
	header = strings.TrimSpace(header)
	if n, err := strconv.Atoi(strings.TrimPrefix(header, "#")); err == nil && header[0] == '#' {
		if n < 1 || n > len(headings) {
			return nil
		}
		return []int{n - 1}
	}
	// A + is kept, so that A+B is not taken for a heading AB.
	loosely := func(text string) string { return heading.Squash(strings.ReplaceAll(text, "+", "plus")) }
	for _, fold := range []func(string) string{strings.TrimSpace, strings.ToLower, loosely, squashUnlessSum} {
		for _, part := range []func(table.Column) string{
			table.Column.String,
			func(c table.Column) string { return heading.Unnested(c.Name) },
			func(c table.Column) string { return c.Group },
		} {
			found := lists.Places(len(headings), func(i int) bool {
				return fold(part(headings[i])) == fold(header)
			})
			if found != nil && fold(header) != "" {
				return found
			}
		}
	}
	return nil
}

// squashUnlessSum lets 18_pop find 18+_Pop, where the + follows a digit and joins nothing.
func squashUnlessSum(text string) string {
	if i := strings.IndexByte(text, '+'); i > 0 && text[i-1]-'0' > 9 {
		return ""
	}
	return heading.Squash(text)
}

// meantForAnother reports whether a position given for a key must have been meant
// for some other file: this one has that key by name, and a known name there.
func (f *File) meantForAnother(column *frame.Column, role heading.Role) bool {
	keys := []heading.Role{heading.Year, heading.State, heading.District, heading.Geoid}
	i := slices.IndexFunc(keys, func(key heading.Role) bool { return key.Name == role.Name })
	if i < 0 || f.Request.Files < 2 {
		return false
	}
	asksForIt := func(c *frame.Column) bool { return keys[i].Matches(c.Heading.Name) }
	return !asksForIt(column) && f.isHeader(column.Heading.Name) && slices.ContainsFunc(f.Columns, asksForIt)
}

// Join makes one column of the parts of a key, or of a name if spaced is set.
// The parts run together, unless that would make two different keys the same.
func Join(parts []*frame.Column, spaced bool) *frame.Column {
	switch {
	case len(parts) == 0:
		return nil
	case len(parts) == 1:
		return parts[0]
	case spaced:
		return joinWith(parts, " ")
	}
	joined := joinWith(parts, "")
	if slices.ContainsFunc(parts[:len(parts)-1], hasUnevenWidth) {
		if apart := joinWith(parts, "|"); len(apart.Values()) > len(joined.Values()) {
			return apart
		}
	}
	return joined
}

func hasUnevenWidth(c *frame.Column) bool {
	width := len(c.Text(0))
	return slices.ContainsFunc(c.Values(), func(v frame.Value) bool { return len(c.Text(v.Row)) != width })
}

// JoinedName names several columns as --column would take them: A+B.
func JoinedName(parts []*frame.Column) string {
	return strings.Join(lists.Map(parts, (*frame.Column).Name), "+")
}

func joinWith(parts []*frame.Column, separator string) *frame.Column {
	var text []byte
	return frame.Derive(JoinedName(parts), parts[0].Rows(), func(row int) string {
		text = parts[0].Append(text[:0], row)
		for _, c := range parts[1:] {
			text = c.Append(append(text, separator...), row)
		}
		return strings.TrimSpace(string(text))
	})
}

// IsNamed reports whether --column gives a column any role that counts people.
func (f *File) IsNamed(c *frame.Column) bool {
	roles := []heading.Role{heading.VAP, heading.BVAP, heading.Share}
	return slices.ContainsFunc(roles, func(role heading.Role) bool {
		parts, _ := f.Given(role)
		return slices.Contains(parts, c)
	})
}
