package pipeline

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/optimize"
)

func assignmentHeader() []string { return []string{"geoid", "district"} }

// storeFound writes the found plan's assignment and, if there are any, its shapes.
func (p *Pipeline) storeFound(st *optimize.State, found *optimize.Found, stem string) error {
	found.File = stem + ".csv"
	if err := p.storeAssignment(found.File, st.State, found.Assignment); err != nil {
		return err
	}
	if found.Shapes == nil {
		return nil
	}
	found.ShapesFile = stem + ".geojson"
	return p.Folder.Write(stageOptimize, found.ShapesFile, func(w io.Writer) error {
		return json.NewEncoder(w).Encode(newPlanLayer(found, p.unitsOf(st.State)))
	})
}

// storeAssignment writes identifiers exactly as they are, so that other programs
// can join on them. Unlike text in the report's tables, none gets an apostrophe.
func (p *Pipeline) storeAssignment(name, state string, assignment []int32) error {
	units := p.unitsOf(state)
	return p.Folder.Write(stageOptimize, name, func(w io.Writer) error {
		rows := [][]string{assignmentHeader()}
		for u, d := range assignment {
			rows = append(rows, []string{optimize.UnitID(units, u), strconv.Itoa(int(d) + 1)})
		}
		return csv.NewWriter(w).WriteAll(rows)
	})
}

// planLayer is a GeoJSON file. It opens as every stored JSON file does.
type planLayer struct {
	Stamp
	Type string `json:"type"`
	// CRS is null for a projected plane, which tells a reader not to assume degrees.
	CRS      json.RawMessage `json:"crs,omitempty"`
	Features []planFeature   `json:"features"`
}

type planFeature struct {
	Type       string     `json:"type"`
	Properties planCounts `json:"properties"`
	Geometry   struct {
		Type        string         `json:"type"`
		Coordinates district.Shape `json:"coordinates"`
	} `json:"geometry"`
}

// planCounts are a district's properties. They are all that --plan needs to score it again.
type planCounts struct {
	State      string   `json:"state"`
	District   int      `json:"district"`
	Population float64  `json:"population"`
	VAP        float64  `json:"vap"`
	BVAP       float64  `json:"bvap"`
	HVAP       *float64 `json:"hvap,omitempty"`
	Dem        *float64 `json:"dem_votes,omitempty"`
	Rep        *float64 `json:"rep_votes,omitempty"`
	Chance     float64  `json:"chance"`
}

func newPlanLayer(found *optimize.Found, units *district.Units) planLayer {
	layer := planLayer{Stamp: newStamp(nil), Type: "FeatureCollection"}
	if !units.Shapes.Degrees {
		layer.CRS = json.RawMessage("null")
	}
	for i, t := range measure.Tallies(units, found.Assignment, len(found.Districts)) {
		f := planFeature{Type: "Feature", Properties: planCounts{
			State: units.State, District: i + 1, Population: t.Population, VAP: t.VAP, BVAP: t.BVAP,
			Chance: found.Districts[i].Chance,
		}}
		if units.Hispanic != nil {
			f.Properties.HVAP = &t.Hispanic
		}
		if units.Votes != nil {
			f.Properties.Dem, f.Properties.Rep = &t.Votes.Dem, &t.Votes.Rep
		}
		f.Geometry.Type = "MultiPolygon"
		outline := found.Shapes[i]
		if units.Shapes.Degrees {
			outline = geometry.CutAtAntimeridian(outline)
		}
		f.Geometry.Coordinates = append(district.Shape{}, outline...)
		layer.Features = append(layer.Features, f)
	}
	return layer
}

// loadFound gives each found plan of a stored solution its Assignment.
func (p *Pipeline) loadFound(ctx context.Context) error {
	for _, st := range p.Solution.States {
		for i, found := range st.FoundPlans() {
			if found.Assignment != nil {
				continue
			}
			if err := p.loadData(ctx, unitsName); err != nil {
				return err
			}
			if found.File != foundStems(st.State)[i]+".csv" {
				return p.damaged(solutionName, stageOptimize,
					errors.New("it gives the found plan another file than optimize would"))
			}
			assignment, err := readAssignment(p.Folder.Path(found.File), p.unitsOf(st.State), st.Seats)
			if err != nil {
				return p.damaged(found.File, stageOptimize, err)
			}
			found.Assignment = assignment
		}
	}
	return nil
}

// readAssignment reads a file that must give every unit, once, a district from 1 to seats.
func readAssignment(path string, units *district.Units, seats int) ([]int32, error) {
	if units == nil {
		return nil, errors.New("the state has no units")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err) // the caller names the file
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 || !slices.Equal(rows[0], assignmentHeader()) {
		return nil, errors.New("its columns are not geoid and district")
	}
	place := make(map[string]int, len(units.List))
	for u := range units.List {
		place[optimize.UnitID(units, u)] = u
	}
	assignment := slices.Repeat([]int32{district.Unassigned}, len(units.List))
	for i, row := range rows[1:] {
		u, known := place[row[0]]
		d, err := strconv.Atoi(row[1])
		switch {
		case !known:
			return nil, fmt.Errorf("line %d: there is no unit %q", i+2, row[0])
		case assignment[u] != district.Unassigned:
			return nil, fmt.Errorf("line %d: the unit %q is listed twice", i+2, row[0])
		case err != nil || d < 1 || d > seats:
			return nil, fmt.Errorf("line %d: the district %q is not from 1 to %d", i+2, row[1], seats)
		}
		assignment[u] = int32(d - 1)
	}
	if u := slices.Index(assignment, district.Unassigned); u >= 0 {
		return nil, fmt.Errorf("it leaves out the unit %q", optimize.UnitID(units, u))
	}
	return assignment, nil
}
