package main

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/internal/realdata"
)

// readReal reads a file of units, and the one other file that a flag names, if any.
func readReal(t *testing.T, units, flag string, others ...string) *ingest.Data {
	t.Helper()
	opts := ingest.Options{Units: []string{realdata.Path(t, units)}}
	lists := map[string]*[]string{"graph": &opts.Graphs, "shapes": &opts.Shapes, "votes": &opts.Votes, "plan": &opts.Plans}
	for _, other := range others {
		*lists[flag] = append(*lists[flag], realdata.Path(t, other))
	}
	data, err := ingest.Read(context.Background(), opts)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func precinctsOf(state string) string { return "units/Demographic_Data_" + state + ".v06.zip" }

func TestRealUnitsWithAwkwardKeys(t *testing.T) {
	t.Parallel()
	for file, want := range map[string][2]float64{ // units and people
		precinctsOf("MS"): {1834, 2961279}, precinctsOf("IL"): {10084, 12812508},
		precinctsOf("ME"): {591, 1362359}, precinctsOf("VA"): {2465, 8631393},
		"units/alarm-al_2010_vtd.csv": {1993, 4779736}, "units/ri2018_2020Style.pl.zip": {569, 29225},
	} {
		u := readReal(t, file, "").Units[0]
		if got := [2]float64{float64(u.Count), u.Population}; got != want {
			t.Errorf("%s: got %v, want %v", file, got, want)
		}
		if bvap, known := map[int]float64{1993: 902278, 569: 5322}[u.Count]; known && u.BVAP != bvap {
			t.Errorf("%s: got a BVAP of %v, want %v", file, u.BVAP, bvap)
		}
	}
}

func TestRealVotes(t *testing.T) {
	t.Parallel()
	for state, want := range map[string][2]float64{"AL": {849624, 1441170}, "LA": {856034, 1255776}} {
		var got [2]float64
		for _, v := range readReal(t, precinctsOf(state), "votes", "units/Election_Data_"+state+".v06.zip").Units[0].Votes {
			got[0], got[1] = got[0]+v.Dem, got[1]+v.Rep
		}
		if got != want {
			t.Errorf("%s: got %v, want %v", state, got, want)
		}
	}
}

// The counts are Shapely's, or the graphs' own.
func TestRealNeighbours(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		units, flag, other string
		pairs, joins       int
	}{
		{"shapes/Geojson_MS.v06.zip", "", "", 5221, 0},
		{"shapes/AL_county.shp", "", "", 171, 0},
		{"shapes/RI_precincts.zip", "", "", 1065, 4},
		{"shapes/DenverCo_blocks.zip", "", "", 23039, 1},
		{"units/al_cnty_demographics_2020.csv", "shapes", "shapes/cb_2018_us_county_20m.zip", 171, 0},
		{precinctsOf("GA"), "graph", "graphs/GA_2020_graph.json", 7705, 0},
		{precinctsOf("NC"), "graph", "graphs/NC_2020_graph.json", 7529, 0},
		{precinctsOf("CA"), "graph", "graphs/CA_2020_graph.json", 69384, 0},
		{"units/la_cnty_demographics_2020.csv", "graph", "graphs/la_pl2020_cnty.json", 161, 0},
		{"graphs/ms_pl2020_cnty.json", "", "", 202, 0},
		{"graphs/sc_pl2020_cnty.json", "", "", 109, 0},
		{"units/al_county_graph.json", "", "", 171, 0},
	} {
		g := readReal(t, c.units, c.flag, strings.Fields(c.other)...).Units[0].Graph
		if pairs := len(g.Edges) - len(g.Joined); pairs != c.pairs || len(g.Joined) != c.joins {
			t.Errorf("%s has %d pairs and %d joins, want %d and %d", c.units, pairs, len(g.Joined), c.pairs, c.joins)
		}
	}
}

func TestRealPlansInOtherForms(t *testing.T) {
	t.Parallel()
	plans := readReal(t, "shapes/Geojson_AL.v06.zip", "plan",
		"plans/tl_2023_01_cd118.shp", "plans/AL_2022_Congress_Official_Proxy.csv").Plans
	same := slices.Equal(plans[0].Assignment("AL"), plans[1].Assignment("AL"))
	if !same || plans[0].Split.Units != 6 {
		t.Errorf("the polygons split %d precincts; their assignment is the table's: %v", plans[0].Split.Units, same)
	}
	for inputs, want := range map[string]float64{
		"--plan plans/SP_Remedial_Plan_3.dbf --state AL":                                    1.693973,
		"--units " + precinctsOf("VA") + " --plan plans/districtr-va-congress_2020vtd.json": 1.485331,
	} {
		st, _ := solveReal(t, inputs, "--draws 0")
		near(t, inputs, *st.Plans[0].Expected, want, 1e-6)
	}
}

func TestRealFormatsThatAreRefused(t *testing.T) {
	for file, name := range map[string]string{
		"nc.gpkg": "GeoPackage", "us-atlas-counties-10m.json": "TopoJSON", "geoparquet-example.parquet": "GEOMETRY",
	} {
		code, _, stderr := invoke(withReal(t, "ingest --units shapes/"+file, t.TempDir())...)
		if code != exitFailure || !strings.Contains(stderr, name) || !strings.Contains(stderr, "ogr2ogr") {
			t.Errorf("%s exits with %d: %s", file, code, stderr)
		}
	}
}
