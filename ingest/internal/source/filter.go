package source

import (
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

const blockLevel = "750" // the summary level

// filter applies --where to one file.
type filter struct {
	tests    []*test
	rejected int
}

// test is the values that one column may have.
type test struct {
	column int
	name   string
	values []string
	reason string
	seen   []string // some values that were rejected
}

func (f *File) newFilter(headings []table.Column) (*filter, error) {
	ft := &filter{}
	for _, c := range f.Request.Where {
		// Blocks have one level, so another that is given for every file is the units'.
		isOtherLevel := heading.Level.Matches(c.Header) && c.Value != blockLevel
		isForUnits := isOtherLevel && c.Kind == "" && f.Kind == district.BlocksFile
		if c.Kind != "" && c.Kind != f.Kind || f.Bundled != nil || isForUnits {
			continue
		}
		found := locate(headings, c.Header)
		if len(found) > 1 {
			return nil, f.Log.Errorf("--where %s fits several columns: give its position, as in #%d",
				c.Header, found[0]+1)
		}
		if len(found) == 1 {
			c.Applied.Store(true)
			ft.allow(found[0], c.Header, c.Value)
		}
	}
	if strings.HasSuffix(f.Format, "P.L. 94-171") {
		ft.defaultToBlocks(f, headings)
	}
	return ft, nil
}

// defaultToBlocks keeps one of the archive's many summary levels.
func (ft *filter) defaultToBlocks(f *File, headings []table.Column) {
	const level = "SUMLEV"
	column := locate(headings, level)[0]
	if !slices.ContainsFunc(ft.tests, func(t *test) bool { return t.column == column }) {
		ft.allow(column, level, blockLevel).reason = "another summary level"
		f.Log.Notice("read the blocks; for another level give, say, " +
			"--where SUMLEV=700 for precincts or 050 for counties")
	}
}

func (ft *filter) allow(column int, name, value string) *test {
	t := lists.First(ft.tests, func(t *test) bool { return t.column == column })
	if t == nil {
		t = &test{column: column, name: name, reason: "not kept by --where " + name}
		ft.tests = append(ft.tests, t)
	}
	t.values = append(t.values, value)
	return t
}

// rejects returns the reason to leave out a row that fails even a loose match, or "".
func (ft *filter) rejects(row []table.Cell) string {
	for _, t := range ft.tests {
		text := row[t.column].String()
		if slices.ContainsFunc(t.values, func(value string) bool { return matchesLoosely(text, value) }) {
			continue
		}
		if len(t.seen) <= ledger.ShownKeys && !slices.Contains(t.seen, text) {
			t.seen = append(t.seen, text)
		}
		ft.rejected++
		return t.reason
	}
	return ""
}

func matchesLoosely(text, value string) bool {
	if prefix, open := strings.CutSuffix(value, "*"); open && strings.HasPrefix(text, prefix) {
		return true
	}
	plain := func(number string) string { return strings.TrimLeft(strings.TrimSuffix(number, ".0"), "0") }
	isNumber := text != "" && value != "" && text[0]-'0' <= 9 && value[0]-'0' <= 9
	return strings.EqualFold(text, value) || isNumber && plain(text) == plain(value)
}

// finish leaves out the loose matches of any value that some row has exactly.
func (ft *filter) finish(f *File) *frame.Frame {
	for _, t := range ft.tests {
		column := f.Columns[t.column]
		present := map[string]bool{}
		for _, v := range column.Values() {
			present[column.Text(v.Row)] = true
		}
		f = f.Keep(frame.Memo(column, func(row int) string {
			text := column.Text(row)
			for _, value := range t.values {
				if text == value || !present[value] && matchesLoosely(text, value) {
					if text != value && !strings.HasSuffix(value, "*") {
						f.Log.Notice("no row has %s=%q exactly, so %q is taken for it", t.name, value, text)
					}
					return ""
				}
			}
			return t.reason
		}))
	}
	return f.Frame
}

// explain says why no row was kept.
func (ft *filter) explain(f *File) error {
	var reasons []string
	for _, t := range ft.tests {
		if t.seen != nil {
			seen := lists.Map(t.seen, func(text string) string { return strconv.Quote(words.Clip(text, 40)) })
			reasons = append(reasons, "rows have "+t.name+" such as "+strings.Join(seen, ", "))
		}
	}
	return f.Log.Errorf("--where keeps no row: %s", strings.Join(reasons, "; "))
}
