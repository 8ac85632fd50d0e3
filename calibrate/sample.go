package calibrate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// sample is the part of history that a fit uses.
type sample struct {
	districts []*district.District
	others    []*district.District // with outcomes, in the same years but other states
	names     []string
	columns   [][]float64 // the share, then the covariates
	won       []bool
	states    []string
	years     []int
	notes     note.List
}

func selectSample(data *district.Data, opts Options, terms []Covariate) (*sample, error) {
	if len(data.History) == 0 {
		return nil, errors.New("there are no districts to fit: give --districts, " +
			"or a curve with --model or with --beta and --beta0")
	}
	states, _ := usa.Expand(opts.States)
	s := &sample{names: []string{shareName}, years: []int{}, columns: [][]float64{nil}}
	anyOutcome := false
	for i := range data.History {
		d := &data.History[i]
		anyOutcome = anyOutcome || d.Outcome != district.NoOutcome
		switch {
		case d.Outcome == district.NoOutcome || len(opts.Years) > 0 && !slices.Contains(opts.Years, d.Year):
		case len(states) > 0 && !slices.Contains(states, d.State):
			s.others = append(s.others, d)
		default:
			s.add(d)
			s.states = addSorted(s.states, d.State)
			if d.Year != 0 {
				s.years = addSorted(s.years, d.Year)
			}
		}
	}
	if !anyOutcome {
		return nil, errors.New("history has no outcomes to fit: " +
			"give --elections (with --members, if they name no race), " +
			"or a curve with --model or with --beta and --beta0")
	}
	for _, year := range opts.Years {
		if !slices.Contains(s.years, year) {
			return nil, fmt.Errorf("--fit-years: no district to fit has an outcome in %d", year)
		}
	}
	if len(s.districts) == 0 {
		return nil, fmt.Errorf("--fit-states: history has no outcomes in %s", words.List(states, 12))
	}
	lacking := slices.DeleteFunc(states, func(state string) bool { return slices.Contains(s.states, state) })
	if len(lacking) > 0 {
		s.notes.Add(district.AboutCurve, "History has no outcomes in %s, which the fit was to include.",
			words.List(lacking, 12))
	}
	for _, term := range terms {
		if err := s.addCovariate(term, data.Contest); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *sample) add(d *district.District) {
	s.districts = append(s.districts, d)
	s.columns[0] = append(s.columns[0], d.Share)
	s.won = append(s.won, d.Outcome == district.BlackWinner)
}

// where returns the districts that pass a test, without covariates.
func (s *sample) where(test func(*district.District) bool) *sample {
	part := &sample{years: s.years, columns: [][]float64{nil}}
	for _, d := range s.districts {
		if test(d) {
			part.add(d)
		}
	}
	return part
}

// rate is the share of the districts that have a Black winner.
func (s *sample) rate() float64 { return lists.Sum(s.won, indicator) / float64(len(s.won)) }

// designEffect is how many times the variance of rate grows if districts repeat. It is at least 1.
func (s *sample) designEffect() float64 {
	cluster, clusters := s.clusters()
	n, rate := float64(len(s.won)), s.rate()
	if clusters == 0 {
		return 1
	}
	if rate == 0 || rate == 1 || clusters == 1 { // with no residuals to go by, each district counts once
		return n / float64(clusters)
	}
	residuals := make([]float64, clusters)
	for i, g := range cluster {
		residuals[g] += indicator(s.won[i]) - rate
	}
	return max(dot(residuals, residuals)/(n*rate*(1-rate)), 1)
}

func addSorted[T cmp.Ordered](list []T, item T) []T {
	if i, found := slices.BinarySearch(list, item); !found {
		return slices.Insert(list, i, item)
	}
	return list
}

// resolve says what each name means, and whether one of them is "auto". A
// column of history keeps its meaning if it is named margin or auto.
func resolve(history []district.District, names []string) (terms []Covariate, choosing bool) {
	isColumn := func(name string) bool {
		return slices.ContainsFunc(history, func(d district.District) bool {
			_, has := d.Covariate(name)
			return has
		})
	}
	for _, name := range names {
		if name == auto && !isColumn(name) {
			choosing = true
			continue
		}
		terms = append(terms, Covariate{Name: name, FromVotes: name == district.Margin && !isColumn(name)})
	}
	return terms, choosing
}

// column returns a covariate's values, and names the districts that have none.
func (s *sample) column(term Covariate) (values []float64, lacking []string) {
	for _, d := range s.districts {
		value, ok := term.Of(d)
		values = append(values, value)
		if !ok {
			lacking = append(lacking, d.String())
		}
	}
	return values, lacking
}

func (s *sample) addCovariate(term Covariate, contest district.Contest) error {
	column, lacking := s.column(term)
	if len(lacking) > 0 {
		return fmt.Errorf("--covariate %s: %s", term.Name, s.explainLack(term, contest, lacking))
	}
	_, isColumn := s.districts[0].Covariate(term.Name)
	switch {
	case isColumn && usa.Region(term.Name) != nil:
		s.notes.Advise(district.AboutCurve, "The covariate "+term.Name+" is the built-in region, "+
			"not history's column of that name.", "Rename the column to use it.")
	case term.Name == district.Margin && !term.FromVotes && s.districts[0].Votes != nil:
		s.notes.Advise(district.AboutCurve, "The covariate margin is history's own column of that name, "+
			"not the margin of its party votes.", "Rename the column to use the votes.")
	}
	s.names = append(s.names, term.Name)
	s.columns = append(s.columns, column)
	return nil
}

// explainLack says why these districts have no value of a covariate.
func (s *sample) explainLack(term Covariate, contest district.Contest, lacking []string) string {
	some := words.Count(len(lacking), "district") + ": " + words.List(lacking, 12)
	switch all := len(lacking) == len(s.districts); {
	case term.FromVotes && contest.Unusable != "":
		return contest.Unusable
	case term.FromVotes && all:
		return "history has no party votes beside counts of VAP, from which the margin is worked out; " +
			"name the votes with --column dem=HEADER and --column rep=HEADER, " +
			"or run `seatbound ingest` again if an earlier version wrote this folder"
	case term.FromVotes:
		return "the party votes or the VAP are missing for " + some
	case !all:
		return "the value is missing or not a number for " + some
	}
	have := []string{usa.South, usa.DeepSouth}
	for _, c := range s.districts[0].Covariates {
		have = append(have, c.Name)
	}
	return "history has no such numeric column; there are " + words.List(have, 20)
}

// clusters numbers the districts, if any is in the sample more than once.
func (s *sample) clusters() (cluster []int, count int) {
	if len(s.years) < 2 {
		return nil, 0
	}
	var seats lists.Numbering[[3]string]
	for _, d := range s.districts {
		cluster = append(cluster, seats.Number([3]string{d.State, d.Chamber, d.Name}))
	}
	if len(seats.Keys) == len(cluster) {
		return nil, 0
	}
	return cluster, len(seats.Keys)
}
