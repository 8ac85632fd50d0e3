package unitid

import (
	"context"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/words"
)

// Target is one state's units, which another file refers to.
type Target struct {
	FIPS int
	Keys *Keys
	Rows []int32 // of their file, one for each unit
}

// Match is the rows of the other file that may be about a Target.
type Match struct {
	Rows []int32
	// Units has, for each of Rows, the unit's place in the Target, or −1.
	Units []int32
	Hits  int // the rows that found a unit

	how string // if not exactly, by the keys' own columns
}

// Link matches a file's rows to units, state by state. It returns a Match for
// each target, and by state the rows that can be about none of them. skip, if not
// nil, leaves some rows out of both.
func Link(
	ctx context.Context, targets []Target, other *Keys, skip func(row int) bool,
) ([]Match, [States][]int32, error) {
	rows := other.ByState(skip)
	// With one state, a row that names none is of that one. So is any row, if its
	// identifier only happens to look like a GEOID.
	if only := targets[0]; len(targets) == 1 {
		for fips := range rows {
			stray := fips == 0 || !only.Keys.Census && other.StateColumn == nil
			if fips != only.FIPS && stray && len(rows[fips]) > 0 {
				rows[only.FIPS], rows[fips] = append(rows[only.FIPS], rows[fips]...), nil
				slices.Sort(rows[only.FIPS])
			}
		}
	}
	if len(targets) > 1 && len(rows[0]) > 0 && other.StateColumn == nil {
		placeByIdentifier(targets, other, &rows)
	}
	matches := make([]Match, len(targets))
	for i, t := range targets {
		matches[i].Rows, rows[t.FIPS] = rows[t.FIPS], nil
		if len(matches[i].Rows) > 0 && t.Keys.Column == nil {
			return nil, rows, t.Keys.File.Log.Errorf("found no column for the units' identifiers, which %s refers to: "+
				"name it with --column units:geoid=HEADER", other.File.Log.Name())
		}
	}
	err := parallel.For(ctx, len(targets), func(i int) error {
		if len(matches[i].Rows) > 0 {
			matches[i] = bestMatch(targets[i], other, matches[i].Rows)
		}
		return nil
	})
	for _, m := range matches {
		if m.how != "" {
			other.File.Log.Notice("the identifiers as written do not all match the units', so they are matched %s",
				m.how)
		}
	}
	return matches, rows, err
}

// placeByIdentifier gives a row that names no state to the only state that has its identifier.
func placeByIdentifier(targets []Target, other *Keys, rows *[States][]int32) {
	const several = -1
	states := make([]int, len(rows[0]))
	for _, t := range targets {
		if t.Keys.Column == nil {
			continue
		}
		x := newIndex(t.Keys.Column, t.Rows, exactly)
		for i, unit := range match(x, other.Column, rows[0]).Units {
			if unit >= 0 && states[i] == 0 {
				states[i] = t.FIPS
			} else if unit >= 0 {
				states[i] = several
			}
		}
		spareIndexes.Put(x)
	}
	stateless := rows[0]
	rows[0] = nil
	for i, row := range stateless {
		state := max(states[i], 0)
		rows[state] = append(rows[state], row)
	}
	for _, t := range targets {
		slices.Sort(rows[t.FIPS])
	}
}

// bestMatch takes the strictest way of matching that finds the most units, of
// those that merge no two of them.
func bestMatch(t Target, other *Keys, rows []int32) Match {
	best := Match{Rows: rows, Hits: -1}
	for loose := exactly; loose <= inAnyCase; loose++ {
		for _, own := range slices.Concat([]*frame.Column{t.Keys.Column}, t.Keys.Others) {
			x := newIndex(own, t.Rows, loose)
			defer spareIndexes.Put(x)
			if x.repeats != nil && best.Hits >= 0 {
				continue
			}
			for _, theirs := range slices.Concat([]*frame.Column{other.Column}, other.Others) {
				m := match(x, theirs, rows)
				if own != t.Keys.Column || theirs != other.Column {
					m.how = fmt.Sprintf("%v, by %q and the units' %q", loose, theirs.Name(), own.Name())
				} else if loose != exactly {
					m.how = loose.String()
				}
				if m.Hits > best.Hits {
					best = m
				}
				units := len(t.Rows)
				if best.Hits == len(rows) ||
					best.Hits >= units && !slices.Contains(Found(best.Units, units), false) {
					return best
				}
			}
		}
	}
	return best
}

func match(x *index, c *frame.Column, rows []int32) Match {
	m := Match{Rows: rows, Units: make([]int32, len(rows))}
	for i, row := range rows {
		m.Units[i] = x.find(c, int(row))
		if m.Units[i] >= 0 {
			m.Hits++
		}
	}
	return m
}

// Found reports for each of n places whether it is in a list, in which −1 stands for none.
func Found(places []int32, n int) []bool {
	found := make([]bool, n)
	for _, place := range places {
		if place >= 0 {
			found[place] = true
		}
	}
	return found
}

// Examples counts units or rows that are wrong in one way, and names the first few.
type Examples struct {
	Count int
	names []string
}

const shownExamples = 5

// Add counts one more. name is called only if it will be shown.
func (e *Examples) Add(name func() string) {
	e.Count++
	if len(e.names) < shownExamples {
		e.names = append(e.names, name())
	}
}

// AddUnit counts a unit, by its identifier.
func (e *Examples) AddUnit(t Target, unit int) {
	e.Add(func() string {
		row := int(t.Rows[unit])
		if t.Keys.Column == nil {
			return fmt.Sprintf("line %d", t.Keys.File.Line(row))
		}
		return words.Clip(t.Keys.Column.Text(row), 40)
	})
}

// Where counts the units that pass a test.
func (t Target) Where(test func(unit int) bool) (found Examples) {
	for unit := range t.Rows {
		if test(unit) {
			found.AddUnit(t, unit)
		}
	}
	return found
}

// AddRow counts a row of a file that refers to units, by its identifier and its line.
func (e *Examples) AddRow(k *Keys, row int) {
	e.Add(func() string {
		return fmt.Sprintf("%s (line %d)", words.Clip(k.Column.Text(row), 40), k.File.Line(row))
	})
}

// Units writes the count, as in "3 units".
func (e Examples) Units() string { return words.Count(e.Count, "unit") }

func (e Examples) String() string {
	if e.Count > len(e.names) {
		return "for example " + words.List(e.names, shownExamples)
	}
	return words.List(e.names, shownExamples)
}
