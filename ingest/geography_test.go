package ingest

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// box writes a feature from x0 to x1, one hundredth of a degree high, in Alabama.
func box(properties string, x0, x1 float64) string {
	west, east := -87+x0/100, -87+x1/100
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"Polygon","coordinates":`+
		`[[[%v,33],[%v,33],[%[3]v,33.01],[%[2]v,33.01],[%[2]v,33]]]}}`, properties, west, east)
}

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + "]}"
}

// Three units in a row, and an island east of them.
var (
	spans      = [][2]float64{{0, 1}, {1, 2}, {2, 3}, {4, 5}}
	rowOfUnits = "id,vap,bvap / a,400,100 / b,400,200 / c,400,0 / d,400,400"
)

func unitShapes(withCounts bool, ids ...string) string {
	var features []string
	for _, id := range ids {
		i := int(id[0]|' '-'a') % len(spans)
		properties := fmt.Sprintf(`"id":%q`, id)
		if withCounts {
			properties += fmt.Sprintf(`,"vap":400,"bvap":%d`, []int{100, 200, 0, 400}[i])
		}
		features = append(features, box(properties, spans[i][0], spans[i][1]))
	}
	return collection(features...)
}

func TestShapesAndNeighbours(t *testing.T) {
	const units, joined = "AL 4 units 0/1600/700", "AL 4 units 0/1600/700, edges a-b b-c c-d, joined c-d"
	own := unitShapes(true, "a", "b", "c", "d")
	with := func(more ...string) []string { return append([]string{"units al.csv", rowOfUnits}, more...) }
	const nodes = `{"directed":false,"nodes":[{"id":0,"ID":7,"precinct_id":"a","vap":400,"bvap":100,"x":NaN},` +
		`{"id":1,"ID":7,"precinct_id":"b","vap":400,"bvap":200},{"id":2,"ID":7,"precinct_id":"c","vap":400,"bvap":0},` +
		`{"id":3,"ID":7,"precinct_id":"d","vap":400,"bvap":400}],`
	runScenarios(t, map[string]scenario{
		"their own":        {files: []string{"units al.geojson", own}, want: joined, says: "neighbours too: c with d"},
		"joined by name":   {files: with("shapes s.geojson", unitShapes(false, "d", "c", "b", "a")), want: joined},
		"more than needed": {files: with("shapes s.geojson", unitShapes(false, "a", "b", "c", "d", "e")), want: joined, says: "no such unit 1"},
		"in another case":  {files: with("shapes s.geojson", unitShapes(false, "A", "B", "C", "D")), want: joined, says: "without regard to case"},
		"too few":          {files: with("shapes s.geojson", unitShapes(false, "a", "b")), want: "error: no shape for 2 of the 4 units of AL: c and d"},
		"none":             {files: with("shapes s.geojson", unitShapes(false, "x")), want: "error: none of the 4 units … --column shapes:geoid=HEADER"},
		"no polygons":      {files: with("shapes", rowOfUnits), want: "error: no polygons"},
		"TopoJSON":         {files: []string{"units al.json", `{"type":"Topology","objects":{},"arcs":[]}`}, want: "error: TopoJSON … ogr2ogr"},
		"a stated join": {files: []string{"units al.geojson", own, "join", "from,to / d,a"},
			want: units + ", edges a-b a-d b-c, joined a-d", ordered: true},
		"a join of no unit":    {files: []string{"units al.geojson", own, "join", "from,to / d,z"}, want: `error: join.csv:2: "z" is not one of the units`},
		"a join with no graph": {files: with("join", "from,to / d,a"), want: "error: give --shapes or --graph"},
		"a bad polygon of their own": {files: []string{"units al.geojson", strings.Replace(own, "[-87,33]", `["x",33]`, 1)},
			want: units, says: "goes on without them"},
		"a missing polygon of their own": {
			files: []string{"units al.geojson", strings.TrimSuffix(unitShapes(true, "a", "b", "c"), "]}") +
				`,{"type":"Feature","properties":{"id":"d","vap":400,"bvap":400},"geometry":null}]}`},
			want: units, says: "they lack 1 unit: d"},
		"some of their own": {files: []string{"units al.geojson", own}, where: []string{"id=b", "id=c"}, want: "AL 2 units 0/800/200, edges b-c"},

		"a map": {files: with("graph g.json", `{"OUT":["a"],"a":["b","OUT"],"b":["a","c"],"c":[],"d":[]}`), want: units + ", edges a-b b-c"},
		"names like Python's numbers": {want: "AL 2 units 0/800/300, edges a:NaN-b:Infinity", files: []string{
			"units al.csv", "id,vap,bvap / a:NaN,400,100 / b:Infinity,400,200", "graph g.json", `{"a:NaN":["b:Infinity"]}`}},
		"a map with a hole of zeros": {want: "error: invalid character",
			files: with("graph g.json", `{"a":["b"],"b":["c"],"c":[`+"\x00\x00\x00"+`],"d":["a"]}`)},
		"pairs":                  {files: with("graph", "source,target / a,b / c,b / c,d / b,a"), want: units + ", edges a-b b-c c-d"},
		"pairs with no header":   {files: with("graph", "a,b / b,c / c,d"), want: units + ", edges a-b b-c c-d", ordered: true},
		"pairs that lack a unit": {files: with("graph", "source,target / a,b / b,c"), want: "error: lacks 1 of the 4 units of AL: d … --join"},
		"pairs and an island": {files: with("graph", "source,target / a,b / b,c", "join", "from,to / a,d"),
			want: units + ", edges a-b a-d b-c, joined a-d"},
		"a graph over shapes": {files: []string{"units al.geojson", own, "graph g.json", `{"a":["c"],"b":["c"],"c":[],"d":[]}`},
			want: units + ", edges a-c b-c c-d, joined c-d"},
		"GerryChain's units": {files: []string{"units al.json", nodes + `"adjacency":[[{"id":1}],[{"id":0},{"id":2}],[{"id":1}],[]]}`},
			want: units + ", edges a-b b-c"},
		"GerryChain's links": {files: []string{"units al.csv", strings.Replace(rowOfUnits, "id", "precinct_id", 1),
			"graph g.json", nodes + `"links":[{"source":0,"target":3}]}`}, want: units + ", edges a-d"},
		"a link to nowhere": {files: []string{"units al.json", nodes + `"links":[{"source":0,"target":9}]}`}, want: units, says: "is not a node"},
	})
}

func TestPlansOfPolygons(t *testing.T) {
	const units = "AL 4 units 0/1600/700, edges a-b b-c c-d, joined c-d, "
	plan := func(features ...string) []string {
		return []string{"units al.geojson", unitShapes(true, "a", "b", "c", "d"), "plan p.geojson", collection(features...)}
	}
	projected := `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::4087"}},"features":[` +
		`{"type":"Feature","properties":{"district":1},"geometry":{"type":"Polygon","coordinates":[[[5000,0],[6000,0],[6000,900],[5000,0]]]}}]}`
	runScenarios(t, map[string]scenario{
		"whole units": {files: plan(box(`"district":"02"`, 2, 5), box(`"district":"01"`, 0, 2)), want: units + "p, AL-1 0.375, AL-2 0.5", says: "none is split"},
		"a split unit": {files: plan(box(`"district":1`, 0, 2.3), box(`"district":2`, 2.3, 5)), want: units + "p, AL-1 0.375, AL-2 0.5",
			says: "split 1 unit of AL, with 400 people"},
		"a district in parts": {files: plan(box(`"NAME":"W"`, 0, 1), box(`"NAME":"E"`, 1, 3), box(`"NAME":"W"`, 4, 5)), want: units + "p, AL-E 0.25, AL-W 0.625"},
		"no labels":           {files: plan(box("", 0, 2), box("", 2, 5)), want: units + "p, AL-1 0.375, AL-2 0.5", says: "numbered in the file's order"},
		"a unit outside":      {files: plan(box(`"district":1`, 0, 2), box(`"district":2`, 2, 3)), want: "error: leaves 400 people in 1 unit unassigned: d"},
		"a district too small": {files: plan(box(`"district":1`, 0, 2), box(`"district":2`, 2, 2.2), box(`"district":3`, 2.2, 5)),
			want: `error: district "2" holds the most of no unit`},
		"its own counts": {files: plan(box(`"state":"AL","district":1,"vap":1000,"bvap":200`, 0, 5)), want: units + "p, AL-1 0.2"},
		"another system": {files: append(plan()[:2], "plan p.geojson", projected), want: "error: it is in … cannot be compared … ogr2ogr"},
		"no shapes":      {files: []string{"units al.csv", rowOfUnits, "plan p.geojson", collection(box(`"district":1`, 0, 5))}, want: "error: needs units with shapes"},
	})
}

func TestPartyVotes(t *testing.T) {
	const scored, plan = "AL 2 units 0/1600/580, plan, AL-1 0.625 400D 100R, AL-2 0.1 150D 350R", "geoid,cd / 01001,1 / 01003,2"
	const unscored = "AL 2 units 0/1600/580, plan, AL-1 0.625, AL-2 0.1"
	own := func(headings, first, second string) []string {
		return []string{"units", "geoid,vap,bvap," + headings + " / 01001,800,500," + first + " / 01003,800,80," + second, "plan", plan}
	}
	apart := func(votes string) []string {
		return []string{"units", "geoid,vap,bvap / 01001,800,500 / 01003,800,80", "plan", plan, "votes", votes}
	}
	runScenarios(t, map[string]scenario{
		"plain":  {files: own("dem_votes,rep_votes", "400,100", "150,350"), want: scored},
		"Dave's": {files: own("E_16_PRES_Dem,E_16_PRES_Rep,E_20_PRES_Dem,E_20_PRES_Rep", "1,2,400,100", "3,4,150,350"), want: scored, says: "2020 president, as in the history"},
		"ALARM":  {files: own("pre_20_rep_tru,pre_20_dem_bid,uss_20_dem_jon,uss_20_rep_tub", "100,400,1,2", "350,150,3,4"), want: scored},
		"VEST":   {files: own("G20PRERTRU,G20PREDBID,G20PRELJOR", "100,400,9", "350,150,9"), want: scored},
		"another contest": {files: own("GOV18D,GOV18R", "400,100", "150,350"), want: scored,
			says: "those for 2018 governor, but the history's are for 2020 president"},
		"none is right":    {files: own("GOV18D,GOV18R,SEN18D,SEN18R", "400,100,1,2", "150,350,3,4"), want: unscored},
		"one is named":     {files: own("GOV18D,GOV18R,SEN18D,SEN18R", "400,100,1,2", "150,350,3,4"), columns: []string{"dem=GOV18D", "rep=GOV18R"}, want: scored},
		"shares":           {files: own("Dem,Rep", "0.8,0.2", "0.3,0.7"), want: unscored},
		"registration":     {files: own("party_dem,party_rep", "400,100", "150,350"), want: unscored},
		"a bad cell":       {files: own("dem_votes,rep_votes", "400,100", "-5,350"), want: unscored},
		"a bad cell named": {files: own("d,r", "400,100", "-5,350"), columns: []string{"dem=d", "rep=r"}, want: "error: is negative"},
		"one party named":  {files: own("d,r", "400,100", "150,350"), columns: []string{"dem=d"}, want: "error: votes need both parties"},
		"a file of votes":  {files: apart("GEOID,Biden,Trump / 01003,150,350 / 01001,400,100"), want: scored},
		"a unit without":   {files: apart("geoid,dem,rep / 01001,400,100"), want: "error: no votes for 1 unit of AL with people: 01003"},
		"votes of no unit": {files: apart("geoid,dem,rep / 01001,400,100 / 01003,150,350 / 01005,200,7"), want: scored, says: "207 votes are left out"},
		"history's own":    {files: districtsFile("code,vap,bvap,Dem Votes,GOP Votes / AL-1,800,200,300,200"), want: "AL-1 0.25 300D 200R"},
		"history's apart": {files: append(districtsFile("year,code,vap,bvap / 2022,AL-1,800,200"), "votes", "state,district,dem,rep / AL,01,300,200"),
			want: "2022 AL-1 0.25 300D 200R"},
		"a plan's apart": {files: []string{"plan", "code,vap,bvap / AL-1,800,200", "votes", "code,dem,rep / AL-1,300,200"}, want: "plan, AL-1 0.25 300D 200R"},
		"two plans, one table": {files: []string{"plan a.csv", "code,share / AL-1,.2", "plan b.csv", "code,share / AL-1,.3", "votes", "code,dem,rep / AL-1,300,200"},
			want: "error: one plan, with no votes yet"},
	})
}

func TestSeveralContestsAreNoErrorUntilVotesAreNeeded(t *testing.T) {
	units := "geoid,vap,bvap,GOV18D,GOV18R,SEN18D,SEN18R / 01001,800,500,400,100,300,200"
	got := must(scenario{files: []string{"units", units}}.read(t, nil)).Units[0].Contest.Unusable
	if !strings.Contains(got, "2018 governor and 2018 senate") || !strings.Contains(got, "--column dem=") {
		t.Errorf("the reason is %q", got)
	}
}

func TestCountiesAndAssignments(t *testing.T) {
	data := must(scenario{files: []string{
		"units", "geoid,vap,bvap / 01005000001,400,0 / 01001000001,400,100 / 01005000002,400,200 / 01003000001,0,0",
		"plan", "geoid,cd / 01001000001,10 / 01005000001,9 / 01005000002,10",
	}}.read(t, nil))
	if got := data.Units[0].Counties; !slices.Equal(got, []int32{2, 0, 2, 1}) {
		t.Errorf("the counties are %v", got)
	}
	if got := data.Plans[0].Assignment("AL"); !slices.Equal(got, []int32{0, 1, 1, -1}) {
		t.Errorf("the assignment is %v", got)
	}
	named := must(scenario{files: []string{"units al.csv", "county,precinct,vap,bvap / Lee,a,400,0 / Hale,b,400,100"}}.read(t, nil))
	if got := named.Units[0].Counties; !slices.Equal(got, []int32{1, 0}) {
		t.Errorf("the named counties are %v", got)
	}
}

func TestTheAlabamaExample(t *testing.T) {
	data := must(Read(context.Background(), Options{Example: "alabama", State: "GA"}))
	checkAccounts(t, data)
	u := data.Units[0]
	var dem, rep float64
	for _, v := range u.Votes {
		dem, rep = dem+v.Dem, rep+v.Rep
	}
	got := fmt.Sprintf("%d %d %d %.0f %.0f %s %v", u.Count, len(u.Graph.Edges), len(u.Graph.Joined), dem, rep, u.Contest.Name, u.Tolerance)
	if want := "67 171 0 849624 1441170 2020 president 0.1"; got != want || len(data.Warnings) != 1 {
		t.Errorf("got %s with warnings %q, want %s", got, data.Warnings, want)
	}
	if slices.ContainsFunc(data.History, func(d District) bool { return d.Votes == nil }) {
		t.Error("a district of the history has no votes")
	}
}
