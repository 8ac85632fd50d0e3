package ingest

import (
	"fmt"
	"strings"
	"testing"
)

func TestEnsemblesOfAssignments(t *testing.T) {
	const (
		units   = "geoid,population,vap,bvap / a,1000,1000,100 / b,1000,1000,200 / c,1000,1000,300 / d,1000,1000,400"
		state   = "VA 4 units 4000/4000/1000, "
		maps    = "VA [[0.15 0.35] [0.25 0.25] [0.2 0.3]]"
		want    = state + maps
		enacted = state + "cd_2020, VA-1 0.35, VA-2 0.15, " + maps
		inOrder = "taken in the order of their own file"
	)
	with := func(text string, more ...string) []string {
		return append([]string{"units va.csv", units, "ensemble maps.txt", text}, more...)
	}
	const reversed = state + "VA [[0.35 0.15] [0.25 0.25] [0.3 0.2]]"
	const coded = "geoid,id,name,population,vap,bvap / 5101,3,Ash,1000,1000,100 / 5102,2,Box,1000,1000,200 / " +
		"5103,1,Cob,1000,1000,300 / 5104,0,Elm,1000,1000,400"
	by := func(units, text string) []string { return []string{"units va.csv", units, "ensemble maps.txt", text} }
	row := []string{"graph", "src,nbr / a,b / b,c / c,d"}
	long := "1,a,1 / 2,a,1 / 3,a,1 / 1,b,1 / 2,b,2 / 3,b,2 / 1,c,2 / 2,c,2 / 3,c,1 / 1,d,2 / 2,d,1 / 3,d,2"
	scenarios := map[string]scenario{
		"our own":        {files: with("geoid,draw_1,draw_6,draw_11 / a,1,1,1 / b,1,2,2 / d,2,1,2 / c,2,2,1"), want: want},
		"from zero":      {files: with("geoid,V1,V2,V3 / a,0,0,0 / b,0,1,1 / c,1,1,0 / d,1,0,1"), want: want},
		"lettered":       {files: with("geoid,V1,V2,V3 / a,N,N,N / b,N,S,S / c,S,S,N / d,S,N,S"), want: want},
		"named maps":     {files: with("geoid,red,green,blue / a,1,1,1 / b,1,2,2 / c,2,2,1 / d,2,1,2"), want: want},
		"counted maps":   {files: with("geoid,1,2,3 / a,1,1,1 / b,1,2,2 / c,2,2,1 / d,2,1,2"), want: want},
		"row names":      {files: with(",V1,V2,V3 / a,1,1,1 / b,1,2,2 / d,2,1,2 / c,2,2,1"), want: want},
		"another column": {files: with("geoid,acres,V1,V2,V3 / a,7,1,1,1 / b,8,1,2,2 / c,9,2,2,1 / d,6,2,1,2"), want: want, says: `"acres"`},

		"redist":            {files: with(`"","V1","V2","V3" / "1",1,1,1 / "2",1,2,2 / "3",2,2,1 / "4",2,1,2`), want: want, says: inOrder},
		"redist, bare":      {files: with("1 1 1 / 1 2 2 / 2 2 1 / 2 1 2"), want: want, says: "cannot be checked"},
		"redist, numbered":  {files: with("1,2,3 / 1,1,1 / 1,2,2 / 2,2,1 / 2,1,2"), want: want},
		"redist, reference": {files: with(`"","cd_2020","","","" / "1",2,1,1,1 / "2",2,1,2,2 / "3",1,2,2,1 / "4",1,2,1,2`), want: enacted},
		"redist, as a frame": {files: with("cd_2020,V2,V3,V4 / 2,1,1,1 / 2,1,2,2 / 1,2,2,1 / 1,2,1,2"), want: enacted,
			says: `"cd_2020" is scored as a plan`},

		"a map a row":     {files: with("d,c,b,a / 2,2,1,1 / 1,2,2,1 / 2,1,2,1"), want: reversed},
		"with steps":      {files: with("step,a,b,c,d / cd_2020,2,2,1,1 / 1,1,1,2,2 / 2,1,2,2,1 / 3,1,2,1,2"), want: enacted},
		"as decimals":     {files: with("1.0e+00 1.0e+00 2.0e+00 2.0e+00 / 1.0e+00 2.0 2.0 1.0 / 1.0e+00 2 1.0 2"), want: want},
		"bare rows":       {files: with("1,1,2,2 / 1,2,2,1 / 1,2,1,2"), want: want, says: inOrder},
		"pandas, by node": {files: with(",0,1,2,3 / 0,1,1,2,2 / 1,1,2,2,1 / 2,1,2,1,2"), want: want, says: inOrder},
		"lists": {files: with(`{"assignment":[1,1,2,2],"sample":1} / {"assignment":[1, 2, 2, 1],"sample":2} / ` +
			`{"assignment":["1","2","1","2"],"sample":3}`), want: want},
		"objects": {files: with(`{"assignment":{"a":1,"b":1,"c":2,"d":2}} / {"assignment":{"d":1,"b":2,"c":2,"a":1}} / ` +
			`{"assignment":{"a":1,"b":2,"c":1,"d":2}}`), want: want},

		"long":           {files: with("draw,geoid,district / " + long), want: want},
		"long, by plan":  {files: with("scenario,geoid,district / " + long), columns: []string{"plan=scenario"}, want: want},
		"long, unnamed":  {files: with("scenario,geoid,district / " + long), want: "error: the map that each row belongs to"},
		"long, repeated": {files: with("draw,geoid,district / " + long + " / 2,b,1"), want: `error: maps.txt:14: the map "2" assigns the unit "b" twice`},

		"order is checked": {files: with("1,1,2,2 / 1,2,2,1 / 1,2,1,2", row...), want: state + "edges a-b b-c c-d, " + maps, says: "is contiguous"},
		"order is wrong":   {files: with("1,2,1,2 / 1,2,2,1 / 1,1,2,2", row...), want: "error: 50% of the people in the first map are then cut off"},
		"square":           {files: with("1,1,2,2 / 1,2,2,1 / 1,2,1,2 / 1,1,2,2"), want: "error: either may be the maps"},
		"too few rows":     {files: with("V1,V2 / 1,1 / 2,2 / 1,2"), want: "error: 3 rows and 2 columns … VA has 4 units"},
		"short list":       {files: with(`{"assignment":[1,1,2]}`), want: "error: maps.txt:1: … has 3 items, but VA has 4 units"},
		"unknown unit":     {files: with("geoid,V1,V2 / a,1,1 / b,1,2 / c,2,2 / e,2,1"), want: `error: maps.txt:5: … "e" is not one of the units`},
		"missing unit":     {files: with("geoid,V1,V2 / a,1,1 / b,1,2 / c,2,2"), want: `error: the map "V1" leaves the people of 1 unit unassigned: d`},
		"blank cell":       {files: with("geoid,V1,V2 / a,1,1 / b,1,NA / c,2,2 / d,2,1"), want: `error: maps.txt:3: the map "V2" has "NA" for the unit "b"`},
		"broken cell":      {files: with("geoid,V1,V2 / a,1,1 / b,1,#REF! / c,2,2 / d,2,1"), want: `error: maps.txt:3: the map "V2" has "#REF!"`},
		"other chamber":    {files: with("geoid,V1,V2 / a,1,1 / b,1,2 / c,2,3 / d,2,1"), want: `error: the map "V2" has 3 districts, but the first has 2`},
		"unequal":          {files: with("geoid,V1,V2 / a,1,1 / b,1,1 / c,2,1 / d,2,2"), want: state + "VA [[0.15 0.35] [0.2 0.4]]", says: "50% off the ideal"},

		"R's headings":    {files: by(coded, "X5104,X5103,X5102,X5101 / 2,2,1,1 / 1,2,2,1 / 2,1,2,1"), want: reversed},
		"foreign codes":   {files: by(coded, "X6104,X6103,X6102,X6101 / 2,2,1,1 / 1,2,2,1 / 2,1,2,1"), want: "error: are not their identifiers"},
		"R's own numbers": {files: by(coded, "X1,X2,X3,X4 / 1,1,2,2 / 1,2,2,1 / 1,2,1,2"), want: want, says: inOrder},
		"by node":         {files: by(coded, ",0,1,2,3 / 0,2,2,1,1 / 1,1,2,2,1 / 2,2,1,2,1"), want: reversed},
		"by name":         {files: by(coded, "name,V1,V2,V3 / Ash,1,1,1 / Box,1,2,2 / Elm,2,1,2 / Cob,2,2,1"), want: want},
		"headed by name":  {files: by(coded, "Elm,Cob,Box,Ash / 2,2,1,1 / 1,2,2,1 / 2,1,2,1"), want: reversed},
		"unknown names":   {files: by(coded, "name,V1,V2,V3 / Fir,1,1,1 / Gum,1,2,2 / Oak,2,1,2 / Yew,2,2,1"), want: `error: "Fir" is not one of the units`},
		"two references": {files: with("cd_2010,cd_2020,V3,V4,V5 / 1,2,1,1,1 / 1,2,1,2,2 / 2,1,2,2,1 / 2,1,2,1,2"),
			want: state + "cd_2010, VA-1 0.15, VA-2 0.35, cd_2020, VA-1 0.35, VA-2 0.15, " + maps},

		"shares stay shares": {files: with(".1,.3 / .25,.15"), want: state + "VA [[0.1 0.3] [0.25 0.15]]"},
		"so do percents":     {files: with("d1,d2 / 10,30 / 25,15"), opts: Options{Shares: "percent"}, want: state + "VA [[0.1 0.3] [0.25 0.15]]"},
	}
	for name, c := range scenarios {
		c.ordered = true
		scenarios[name] = c
	}
	runScenarios(t, scenarios)
}

// A batch of this table holds only some of the units, and so every map is open at once.
func TestAMatrixThatIsReadInManyBatches(t *testing.T) {
	t.Parallel()
	const units, maps = 300, 4000
	list, rows := []string{"geoid,population,vap,bvap"}, []string{""}
	for m := range maps {
		rows[0] += fmt.Sprint(",", m+1)
	}
	for u := range units {
		list = append(list, fmt.Sprintf("u%d,1000,1000,%d", u, u))
		var row strings.Builder
		for m := range maps {
			fmt.Fprint(&row, ",", 1+(u+m)%units/(units/2))
		}
		rows = append(rows, fmt.Sprint(u+1, &row))
	}
	c := scenario{files: []string{"units va.csv", strings.Join(list, "\n"), "ensemble", strings.Join(rows, "\n")}}
	data := must(c.read(t, nil))
	checkAccounts(t, data)
	shares := sharesOf(data.Ensembles[0])
	if got := fmt.Sprint(len(shares), shares[0], shares[maps-100]); got != "4000 [0.0745 0.2245] [0.0745 0.2245]" {
		t.Errorf("got %s", got)
	}
}
