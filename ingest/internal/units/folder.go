package units

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/source"
)

// For returns the states that a file may be about: just one, if it is in a folder and is named for that one.
func For(f *source.File, states []*State) []*State {
	named := f.NamedState()
	if i := slices.IndexFunc(states, func(s *State) bool { return s.State == named }); i >= 0 {
		return states[i : i+1]
	}
	return states
}

// Take records that a file gives the state its votes, shapes or graph. A folder has no order
// that could choose between two such files, so that is a fault of the second.
func (s *State) Take(kind district.Kind, f *source.File) {
	if s.given == nil {
		s.given = map[district.Kind]*source.File{}
	}
	if other := s.given[kind]; other != nil && (f.Folder != "" || other.Folder != "") {
		f.Log.Fail(0, "", "it gives %s its %s, and so does %s: keep one of them", s.State, kind, other.Log.Name())
	}
	s.given[kind] = f
	f.IsOf(s.State)
}
