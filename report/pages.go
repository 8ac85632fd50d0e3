package report

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/optimize"
)

// statePages returns each state's own report, and the files of the figures that are named for it.
func statePages(ctx context.Context, in Input) ([]File, error) {
	states := in.Solution.States
	ctx, jobs := progress.StartJobs(ctx, "reports", slices.Repeat([]int{1}, len(states)))
	defer jobs.Done()
	files := make([][]File, len(states))
	err := parallel.For(ctx, len(states), func(i int) error {
		defer jobs.Finish(i)
		code := states[i].State
		doc, err := compose(ctx, onlyState(in, states[i]))
		if err != nil {
			return err
		}
		isOwn := func(name string) bool { return strings.Contains(name, "-"+code) }
		images, err := drawFigures(ctx, figuresIn(doc.blocks), isOwn)
		files[i] = append(lists.Filter(images, func(f File) bool { return isOwn(f.Name) }),
			File{statePage(code), doc.html(images)})
		return err
	})
	return slices.Concat(files...), err
}

// onlyState cuts the results down to one state's.
func onlyState(in Input, st optimize.State) Input {
	s, data := *in.Solution, *in.Data
	st, repeats := withoutRepeats(st)
	s.States, s.TotalFeasible, s.Warnings = []optimize.State{st}, nil, nil
	s.Total = optimize.Total{States: 1, Seats: st.Seats, Bounded: st.Bounded, Won: st.Won}
	if len(st.Plans) > 0 {
		s.Total.Score = st.Plans[0].Score
	}
	isForeign := func(input district.Input) bool {
		return input.States != nil && !slices.Contains(input.States, st.State)
	}
	foreign := lists.Filter(data.Inputs, isForeign)
	data.Inputs = lists.Without(data.Inputs, isForeign)
	s.Notes = lists.Without(note.With(in.Solution.Notes, in.Solution.Warnings), func(n district.Note) bool {
		isOfFile := func(input district.Input) bool { return filepath.Base(input.Path) == n.File }
		return n.State != "" && n.State != st.State || slices.ContainsFunc(foreign, isOfFile) ||
			slices.Contains(repeats, n.Plan)
	})
	for _, name := range repeats {
		fact := capitalised(planName(tidyLabels(in.Solution).of(name))) + " keeps the lines of the plan before it."
		s.Notes = append(s.Notes, district.Note{Kind: district.AboutSkipped, Fact: fact})
	}
	in.Solution, in.Data = &s, &data
	return in
}

// withoutRepeats leaves out the later plans that only keep an earlier one's lines, and names them.
func withoutRepeats(st optimize.State) (_ optimize.State, repeats []string) {
	own := lists.Places(len(st.Plans), func(i int) bool { return i == 0 || st.Plans[i].KeptFrom == "" })
	for i, plan := range st.Plans {
		if !slices.Contains(own, i) {
			repeats = append(repeats, plan.Name)
		}
	}
	if repeats == nil || len(st.Alternatives) > 0 { // whose figures go by each plan's place
		return st, nil
	}
	st.Plans = lists.Pick(st.Plans, own)
	st.Scenarios, st.Published = slices.Clone(st.Scenarios), slices.Clone(st.Published)
	for i, s := range st.Scenarios {
		st.Scenarios[i].Plans = lists.Pick(s.Plans, own)
	}
	for i, p := range st.Published {
		st.Published[i].Expected = lists.Pick(p.Expected, own)
	}
	if st.Found != nil {
		st.Found = new(*st.Found)
		st.Found.Differences = lists.Pick(st.Found.Differences, own)
	}
	st.Differences = lists.Without(st.Differences, func(d optimize.Difference) bool {
		return slices.Contains(repeats, d.Plan) || slices.Contains(repeats, d.Minus)
	})
	return st, repeats
}

// drawFigures leaves a PNG empty unless its figure is to have a file.
func drawFigures(ctx context.Context, figures gallery, hasFile func(name string) bool) ([]File, error) {
	images := make([]File, 2*len(figures))
	err := parallel.For(ctx, len(figures), func(i int) error {
		f := figures[i]
		svg, err := f.chart.SVG(f.alt)
		if err != nil {
			return err
		}
		var png []byte
		if hasFile(f.name) {
			png, err = f.chart.PNG()
		}
		images[2*i], images[2*i+1] = File{f.path(".svg"), svg}, File{f.path(".png"), png}
		return err
	})
	return images, err
}
