package ingest

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// strip is a GeoJSON layer of boxes in a row, a tenth of a degree tall. Each has its properties, and then its two edges.
func strip(boxes ...any) string {
	var features []string
	for box := range slices.Chunk(boxes, 3) {
		west, east := -71.6+0.1*box[1].(float64), -71.6+0.1*box[2].(float64)
		features = append(features, fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"Polygon",`+
			`"coordinates":[[[%v,41.7],[%v,41.7],[%[3]v,41.8],[%[2]v,41.8],[%[2]v,41.7]]]}}`, box[0], west, east))
	}
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + "]}"
}

// Three precincts have two blocks each. The blocks' Black adults are 1, 2, 4, 8, 16 and 32, so a sum tells its blocks.
func TestPlansOnBlocksAndWhatTheyCover(t *testing.T) {
	precinct := func(n, black int) string {
		return fmt.Sprintf(`"GEOID20":"4400700000%d","population":200,"vap":100,"bvap":%d`, n, black)
	}
	units := strip(precinct(1, 3), 0.0, 2.0, precinct(2, 12), 2.0, 4.0, precinct(3, 48), 4.0, 6.0)
	blocks := "GEOID20,vtd,population,vap,bvap,INTPTLON,INTPTLAT"
	for b := range 6 {
		blocks += fmt.Sprintf(" / 44007000100100%d,4400700000%d,100,50,%d,%v,41.75", b, b/2+1, 1<<b, -71.55+0.1*float64(b))
	}
	const one, two = `"district":1`, `"district":2`
	for name, c := range map[string]struct {
		plan            string
		blocks, covered bool
		units           int
		black           []float64
	}{
		"polygons on blocks":     {strip(one, 0.0, 3.1, two, 3.1, 6.0), true, false, 3, []float64{7, 56}},
		"a point in no district": {strip(one, 0.0, 2.0, two, 2.0, 5.4), true, false, 3, []float64{3, 60}},
		"some blocks' polygons":  {strip(one, 0.0, 2.0, two, 2.0, 3.1), true, true, 2, []float64{3, 4}},
		"some units' polygons":   {strip(one, 0.0, 2.0, two, 2.0, 4.5), false, true, 2, []float64{3, 12}},
		"a list of some blocks":  {"GEOID20,district / 440070001001001,1 / 440070001001002,2 / 440070001001003,2", true, true, 2, []float64{2, 12}},
		"a list of some units":   {"GEOID20,district / 44007000002,1 / 44007000003,2", true, true, 2, []float64{12, 48}},
	} {
		s := scenario{files: []string{"units u.geojson", units, "plan p.txt", c.plan}, opts: Options{OnlyCovered: c.covered}}
		if c.blocks {
			s.files = append(s.files, "blocks", blocks)
		}
		data, err := s.read(t, nil)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		var black []float64
		for _, d := range data.Plans[0].Districts {
			black = append(black, float64(int(d.Share*d.VAP+0.5)))
		}
		if u := data.Units[0]; u.Count != c.units || !slices.Equal(black, c.black) || u.BVAP != black[0]+black[1] {
			t.Errorf("%s: %d units have %v Black adults, and the districts %v", name, u.Count, u.BVAP, black)
		}
	}
}
