package ingest

import (
	"testing"
)

func TestEnsembles(t *testing.T) {
	const want = "VA [[0.1 0.3] [0.25 0.15]]"
	ensemble := func(text string) []string { return []string{"ensemble va.txt", text} }
	runScenarios(t, map[string]scenario{
		"a plan a row":        {files: ensemble(".1,.3 / .25,.15"), want: want},
		"with an index":       {files: ensemble(",0,1 / 0,10.0,30.0 / 1,25.5,14.5"), want: "VA [[0.1 0.3] [0.255 0.145]]"},
		"other columns":       {files: ensemble("step,d1,d2,polsby_popper / enacted,.2,.2,.4 / 1,.1,.3,.5 / 2,.25,.15,.6"), want: "enacted, VA-1 0.2, VA-2 0.2, " + want, says: "not taken for districts"},
		"not Black shares":    {files: ensemble("dem_share_1,dem_share_2 / .1,.3"), want: "error: a column of Black shares"},
		"pandas, two columns": {files: ensemble("0,1 / .1,.3 / .25,.15"), want: want},
		"lettered":            {files: ensemble("C,D / .1,.3 / .25,.15"), want: want},
		"whole percents":      {files: ensemble("AL-01,AL-02 / 10,30 / 25,15"), opts: Options{Shares: "percent"}, want: want},
		"whole first column":  {files: ensemble("r1,r2 / 10,30.0 / 25,15.0"), want: want},
		"own state":           {files: []string{"ensemble", "state,plan,d1,d2 / VA,1,.1,.3 / VA,2,.25,.15"}, opts: Options{State: "AL"}, want: want},
		"two states":          {files: ensemble("state,draw,share / VA,1,.1 / GA,1,.3 / VA,1,.1 / VA,1,.1"), want: "error: covers both VA and GA"},
		"shares drift":        {files: ensemble(".1,.3 / .1,.6"), want: "VA [[0.1 0.3] [0.1 0.6]]", says: "run from 20% to 35%"},
		"assignments":         {files: ensemble("1,1,2,2 / 1,2,2,1"), want: "error: whole numbers … give --units"},
		"a unit a row":        {files: ensemble("GEOID,V1,V2 / 51001,1,2 / 51003,2,1"), opts: Options{Shares: "percent"}, want: "error: assigns units to districts"},
		"long assignments":    {files: ensemble("draw,GEOID,district / 1,51001,1 / 1,51003,2 / 2,51001,2 / 2,51003,1"), want: "error: assigns units to districts"},
		"assignment lists":    {files: ensemble(`{"assignment":[1,1,2],"sample":1} / {"assignment":[1,2,2],"sample":2}`), want: "error: assigns units to districts"},
		"long, unsorted":      {files: ensemble("step,district,share / 7,1,.1 / 8,1,.25 / 7,2,.3 / 8,2,.15"), want: want},
		"ALARM": {files: ensemble("draw,district,total_vap,vap_black,vap_hisp,vap_white,vap_two / cd_2020,1, 1000, 200, 90, 690, 20 / " +
			"cd_2020,2, 1000, 200, 50, 710, 40 / 1,1, 1000, 100, 70, 800, 30 / 1,2, 1000, 300, 70, 600, 30 / " +
			"2,1, 1000, 250, 60, 665, 25 / 2,2, 1000, 150, 80, 735, 35"),
			want: "cd_2020, VA-1 0.2, VA-2 0.2, " + want, says: "non-Hispanic Black-alone"},
		"short plan":     {files: ensemble("draw,district,share / 1,1,.1 / 1,2,.3 / 2,1,.25"), want: "error: va.txt:4: this plan has 1 district, but the first has 2"},
		"district twice": {files: ensemble("draw,district,share / 1,1,.1 / 1,2,.3 / 2,1,.25 / 2,1,.25"), want: "error: may be listed twice"},
		"rdapy": {files: ensemble(`{"_tag_":"metadata"} / {"by-district":{"cvap":{"C":{"black_cvap":[2,1,1],"total_cvap":[8,4,4]}},"vap":{"V":{"black_vap":[40,10,30],"total_vap":[200,100,100]}}}} / {"by-district":{"vap":{"V":{"black_vap":[40,25,15],"total_vap":[200,100,100]}}}}`),
			want: want, says: "not a plan 1"},
		"rdapy without the state": {files: ensemble(`{"by-district":{"vap":{"V":{"black_vap":[10,30,5],"total_vap":[100,100,100]}}}}`), want: "error: element 0"},
	})
}
