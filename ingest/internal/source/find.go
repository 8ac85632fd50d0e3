package source

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// Find returns the column for a role: the one that --column gives, or else the
// one whose heading asks for it. It returns nil if there is none.
func (f *File) Find(role heading.Role) (*frame.Column, error) {
	parts, err := f.Given(role)
	if err != nil || parts != nil {
		return Join(parts, role.Name == heading.Candidate.Name), err
	}
	for _, tier := range role.Tiers {
		found := slices.DeleteFunc(f.Headed(tier), func(c *frame.Column) bool { return !canServe(c, role) })
		if len(found) > 0 {
			return found[0], f.Settle(role, found)
		}
	}
	return nil, nil
}

// Peek is Find for a reader that only asks what kind of table this is. Any
// error will come up again when the column is needed.
func (f *File) Peek(role heading.Role) *frame.Column {
	column, _ := f.Find(role)
	return column
}

// Take finds a role's column, and records that it is used.
func (f *File) Take(role heading.Role) (*frame.Column, error) {
	column, err := f.Find(role)
	if err != nil {
		return nil, err
	}
	return f.Record(role.Name, column), nil
}

// Record notes in the ledger that a column, which may be nil, serves a role.
func (f *File) Record(role string, column *frame.Column) *frame.Column {
	if column != nil {
		f.Log.Role(role, column.Name())
	}
	return column
}

// canServe rules out "Rep" above numbers, which is Republican votes and no
// representative; "Election" above words, which is a round and no year; and
// "Members" above names.
func canServe(c *frame.Column, role heading.Role) bool {
	switch role.Name {
	case heading.Candidate.Name:
		return !Most(c, IsNumber)
	case heading.Members.Name:
		return Most(c, IsNumber)
	case heading.Year.Name:
		return !All(c, func(cell *table.Cell) bool { return !strings.ContainsAny(cell.String(), "0123456789") })
	}
	return true
}

// Settle accepts rival columns only if they say the same in every row.
func (f *File) Settle(role heading.Role, rivals []*frame.Column) error {
	for _, other := range rivals[1:] {
		if frame.Equal(rivals[0], other) || role.Name == heading.District.Name && sameDistricts(rivals[0], other) {
			continue
		}
		return f.Log.Errorf("%s could each be the %s: choose one with --column %[2]s=HEADER",
			List(rivals), role.Name)
	}
	return nil
}

func sameDistricts(a, b *frame.Column) bool {
	return slices.Equal(lists.Times(a.Rows(), DistrictNames(a)), lists.Times(a.Rows(), DistrictNames(b)))
}

// Headed returns the columns whose squashed heading matches: whole, in its lower
// row, or in an upper row that it has to itself. Notes are passed over.
func (f *File) Headed(pattern *regexp.Regexp) []*frame.Column {
	matches := func(text string) bool { return pattern.MatchString(heading.Squash(text)) }
	notes := f.Notes()
	var found []*frame.Column
	for i, c := range f.Columns {
		group := c.Heading.Group
		alone := (i == 0 || f.Columns[i-1].Heading.Group != group) &&
			(i+1 == len(f.Columns) || f.Columns[i+1].Heading.Group != group)
		fits := matches(c.Heading.String()) || group != "" && (matches(c.Heading.Name) || alone && matches(group))
		if fits && !slices.Contains(notes, c) {
			found = append(found, c)
		}
	}
	return found
}

// Called returns the column with the first of these squashed headings that the file has, or nil.
func (f *File) Called(headings ...string) *frame.Column {
	for _, wanted := range headings {
		isCalled := func(c *frame.Column) bool { return heading.Squash(c.Heading.Name) == wanted }
		if c := lists.First(f.Columns, isCalled); c != nil {
			return c
		}
	}
	return nil
}

// Headerless reports whether no column has a heading.
func (f *File) Headerless() bool {
	return !slices.ContainsFunc(f.Columns, func(c *frame.Column) bool { return c.Heading.Name != "" })
}

// Lacks explains that no column was found for what, and names the roles that would give it.
func (f *File) Lacks(what string, roles ...heading.Role) error {
	if f.Headerless() {
		return f.Log.Errorf("the table has no header, or none that is known, so its %s was not found: "+
			"name columns by position, as in --column %s=#1", what, roles[0].Name)
	}
	flags := lists.Map(roles, func(role heading.Role) string { return "--column " + role.Name + "=HEADER" })
	return f.Log.Errorf("found no column for the %s among %s: name it with %s",
		what, List(f.Columns), strings.Join(flags, " or "))
}

// List names columns in a message.
func List(columns []*frame.Column) string {
	list := lists.Map(columns, func(c *frame.Column) string {
		text := strconv.Quote(words.Clip(c.Heading.String(), 80))
		if c.Index >= 0 {
			text += fmt.Sprintf(" (#%d)", c.Index+1)
		}
		return text
	})
	return words.List(list, ledger.ShownKeys)
}

// Flag writes a flag and its NAME=VALUE so that it can be pasted into a shell.
func Flag(flag, name, value string) string { return words.Command([]string{flag, name + "=" + value}) }
