package report

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

const (
	// mappedPlans is the most plans of one state that get a map.
	mappedPlans = 8
	// pointsPerPage, at about six bytes each, is what the map of units may take.
	pointsPerPage = 150_000
)

// mappedPlan is a plan whose units' districts are known.
type mappedPlan struct {
	optimize.Plan
	file, title string
	assignment  []int32
}

// stateMaps are a state's maps. They are empty if it has no shapes.
type stateMaps struct {
	units *illustration
	plans gallery // the found one is last
	found bool
	key   string
}

// split returns the maps of the main part, and the others. It shows the first two plans and the
// found one. The map of units joins them if they are fewer than two.
func (m stateMaps) split() (main, others []block) {
	if m.units == nil {
		return nil, nil
	}
	given := len(m.plans)
	if m.found {
		given--
	}
	first := min(given, 2)
	shown, rest := slices.Concat(m.plans[:first], m.plans[given:]), m.plans[first:given]
	if len(shown) < 2 {
		shown = append(gallery{m.units}, shown...)
	} else {
		rest = append(gallery{m.units}, rest...)
	}
	main = []block{shown}
	if m.key != "" {
		main = append(main, key(m.key))
	}
	if len(rest) == 0 {
		return main, nil
	}
	return main, []block{rest}
}

// drawMaps returns none unless the state has shapes.
func drawMaps(ctx context.Context, w wording, st state) (stateMaps, error) {
	if st.units.Shapes == nil || len(st.units.Shapes.List) != len(st.units.List) {
		return stateMaps{}, nil
	}
	task := progress.Start(ctx, "drawing maps", 0)
	defer task.Done()
	return mapsSection(ctx, w, st)
}

func mapsSection(ctx context.Context, w wording, st state) (stateMaps, error) {
	plans, leftOver := mappable(st)
	assignments := lists.Map(plans, func(plan mappedPlan) figure.Assignment {
		return figure.Assignment{District: plan.assignment, Districts: len(plan.Districts)}
	})
	atlas, err := figure.NewAtlas(ctx, st.units, assignments)
	if atlas == nil {
		return stateMaps{}, err
	}
	maps := stateMaps{found: len(plans) > 0 && plans[len(plans)-1].file == "found"}
	maps.key = mapsKey(atlas, leftOver)
	if maps.units, err = unitsMap(ctx, w, st, atlas); err != nil {
		return stateMaps{}, err
	}
	for i, plan := range plans {
		m, err := planMap(ctx, w, st, atlas, i, plan)
		if err != nil {
			return stateMaps{}, err
		}
		maps.plans = append(maps.plans, m)
	}
	return maps, nil
}

func mappable(st state) (plans []mappedPlan, leftOver int) {
	for i, plan := range st.Plans {
		source := st.sources[i]
		switch {
		case source == nil || len(source.Assignment(st.code)) != len(st.units.List):
		case len(plans) == mappedPlans:
			leftOver++
		default:
			file := "plan-" + strconv.Itoa(i+1)
			plans = append(plans, mappedPlan{plan, file, plan.Name, source.Assignment(st.code)})
		}
	}
	if f := st.Found; f != nil && len(f.Assignment) == len(st.units.List) {
		plans = append(plans, mappedPlan{f.Plan, "found", figure.FoundLabel, f.Assignment})
	}
	return plans, leftOver
}

func mapsKey(atlas *figure.Atlas, leftOver int) string {
	var key []string
	if atlas.Cropped() {
		key = append(key, "The maps leave off outlying areas where nobody lives.")
	}
	if atlas.Insets() > 0 {
		key = append(key, "Each lettered box is enlarged below its map.")
	}
	if leftOver > 0 {
		key = append(key, fmt.Sprintf("The first %d plans are mapped.", mappedPlans))
	}
	return sentences(key...)
}

func unitsMap(ctx context.Context, w wording, st state, atlas *figure.Atlas) (*illustration, error) {
	title := st.subject() + ": Black share by " + st.noun.one
	chart, err := atlas.Units(ctx, title, w.charts, st.units.List, pointsPerPage)
	if err != nil {
		return nil, err
	}
	caption := fmt.Sprintf("Where Black residents live, in %s %s. A large area may hold few people.",
		words.Number(len(st.units.List)), st.noun.many)
	if slices.ContainsFunc(st.units.List, func(u district.Unit) bool { return u.VAP == 0 }) {
		caption += " Unshaded areas have no adults."
	}
	statewide := "the whole is " + words.Percent(st.Share) + " Black"
	return newIllustration("map-"+st.code+"-units", chart, caption, statewide), nil
}

func planMap(
	ctx context.Context, w wording, st state, atlas *figure.Atlas, index int, plan mappedPlan,
) (*illustration, error) {
	districts := lists.Map(plan.Districts, func(d optimize.District) figure.District {
		return figure.District{Name: d.District, Chance: d.Chance, Tooltip: tooltip(w, d)}
	})
	chart, unnumbered, err := atlas.Plan(ctx, st.subject()+": "+plan.title, w.charts, index, districts)
	if err != nil {
		return nil, err
	}
	chart.Source = st.misfit()
	if plan.file == "found" {
		chart.Source = "Drawn by race to show what is possible; not a proposal"
	}
	summary := chancesCaption(w, st, plan.Plan)
	if st.regional != nil {
		summary += " That is by the main curve."
	}
	caption := summary
	if unnumbered > 0 {
		caption += fmt.Sprintf(" There is no room to number %s.", words.Count(unnumbered, "district"))
	}
	return w.illustrate("map-"+st.code+"-"+plan.file, chart, caption, strings.TrimSuffix(summary, ".")), nil
}

func tooltip(w wording, d optimize.District) string {
	parts := []string{
		blackShare(d.Share) + " Black",
		strings.ToLower(w.charts.Chance[:1]) + w.charts.Chance[1:] + " " + chance(d.Chance),
	}
	if d.Population != nil {
		parts = append(parts, words.Number(*d.Population)+" people")
	}
	if d.DemocraticShare != nil {
		parts = append(parts, words.Percent(*d.DemocraticShare)+" Democratic")
	}
	if d.DemocraticChance != nil {
		parts = append(parts, "chance that a Democrat wins "+chance(*d.DemocraticChance))
	}
	if d.PolsbyPopper != nil {
		parts = append(parts, "Polsby-Popper "+fine.optional(d.PolsbyPopper))
	}
	return "District " + d.District + ": " + strings.Join(parts, "; ")
}
