// Package seats reads the year, state and district of each row of a table.
package seats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/words"
)

// Key identifies a district in a year.
type Key struct {
	Year        int // 0 if the source has none
	State, Name string
	Body        string // the chamber, in a history that pools several
}

// KeyOf returns a district's key.
func KeyOf(d *district.District) Key { return Key{d.Year, d.State, d.Name, d.Chamber} }

// Apply gives a district this key.
func (k Key) Apply(d district.District) district.District {
	d.Year, d.State, d.Name, d.Chamber = k.Year, k.State, k.Name, k.Body
	return d
}

// Chamber returns the key without its district, which all of a chamber's seats in a year share.
func (k Key) Chamber() Key { return Key{k.Year, k.State, "", k.Body} }

// String returns a name such as "2022 AL-7".
func (k Key) String() string {
	d := k.Apply(district.District{})
	return d.String()
}

// Compare orders keys by year, state, chamber and district.
func Compare(a, b Key) int {
	return cmp.Or(a.Year-b.Year, strings.Compare(a.State, b.State), strings.Compare(a.Body, b.Body),
		label.Compare(a.Name, b.Name))
}

// Sort puts districts in the order of their keys.
func Sort(districts []district.District) {
	slices.SortFunc(districts, func(a, b district.District) int { return Compare(KeyOf(&a), KeyOf(&b)) })
}

// Describe writes "2 seats (AL-1 and AL-2)".
func Describe(keys []string) string {
	return fmt.Sprintf("%s (%s)", words.Count(len(keys), "seat"), words.List(keys, ledger.ShownKeys))
}

// Origin is where a row was read.
type Origin struct {
	File *source.File
	Line int
}

// Duplicate records that key, read at o, was read before at first.
func (o Origin) Duplicate(key Key, first Origin) {
	where := fmt.Sprintf("line %d", first.Line)
	if first.File.Log != o.File.Log {
		where = fmt.Sprintf("%s:%d", first.File.Log.Name(), first.Line)
	}
	o.File.Log.Fail(o.Line, "", "%s is a duplicate of %s", key, where)
}

// Skips returns a warning if the numbers of sorted districts have gaps, since a
// state has as many seats as it has rows. Otherwise the list is empty. The plan's name is "" for history.
func Skips(plan string, districts []district.District) (notes note.List) {
	var skipped []string
	var last Key
	for i := range districts {
		key := KeyOf(&districts[i])
		if key.Chamber() != last.Chamber() {
			last = Key{key.Year, key.State, "0", key.Body}
		}
		previous, err1 := strconv.Atoi(last.Name)
		number, err2 := strconv.Atoi(key.Name)
		if err1 == nil && err2 == nil && number > previous+1 && key.Body == "" { // a senate may elect by halves
			skipped = append(skipped, Key{key.Year, key.State, strconv.Itoa(previous + 1), ""}.String())
		}
		last = key
	}
	if skipped != nil {
		notes.Add(district.AboutData, "has districts that skip numbers, at %s. A state is analysed with just the "+
			"districts given.", words.List(skipped, ledger.ShownKeys)).
			OfPlanOr(plan, "History").Advice = "Check that none is missing."
	}
	return notes
}

// NumberAtLarge gives the number 1 to a district 0 that is alone in its state.
func NumberAtLarge(districts []district.District) {
	count := map[string]int{}
	for _, d := range districts {
		count[d.State]++
	}
	for i, d := range districts {
		if d.Name == label.AtLarge && count[d.State] == 1 {
			districts[i].Name = "1"
		}
	}
}
