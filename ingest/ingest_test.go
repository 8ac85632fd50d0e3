package ingest

import (
	"context"
	"strings"
	"testing"
)

func districtsFile(text string) []string { return []string{"districts", text} }

const two = "AL-1 0.25, AL-2 0.5"

func TestColumnsAndNumbers(t *testing.T) {
	runScenarios(t, map[string]scenario{
		"any case and spacing":        {files: districtsFile("STATE NAME,District No,Total  VAP,Black_VAP / Alabama,1,4000,1000 / alabama,2,4000,2000"), want: two},
		"thousands commas":            {files: districtsFile(`state,cd,vap,bvap / AL,1,"400,000","100,000" / AL,2,"40,000","20,000"`), want: two},
		"thousands points":            {files: districtsFile("state;cd;vap;bvap / AL;1;40.004;10.001 / AL;2;40.006;20.003"), want: two, says: "decimal comma"},
		"decimal commas":              {files: districtsFile("state;cd;share / AL;1;0,25 / AL;2;0,5"), want: two, says: "read as fractions"},
		"doubtful percent":            {files: districtsFile("state;cd;Black % / AL;1;25,000 / AL;2;50,000"), want: two, says: "read as percents"},
		"percent signs":               {files: districtsFile("state,cd,vap,bvap / AL,1,4000,25% / AL,2,4000,50.0 %"), want: two},
		"small percent":               {files: districtsFile("state,cd,share / AL,1,0.5 / AL,2,25 / AL,3,50"), want: "AL-1 0.005, AL-2 0.25, AL-3 0.5"},
		"bvap as fractions":           {files: districtsFile("state,cd,vap,bvap / AL,1,4000,0.25 / AL,2,4000,0.5"), want: two},
		"bvap without vap":            {files: districtsFile("state,cd,bvap / AL,1,25 / AL,2,50"), want: two},
		"count or percent":            {files: districtsFile("state,cd,vap,bvap / AL,1,400,25 / AL,2,400,50"), want: "error: could be a count of people or a percent … --column share=bvap"},
		"settled as percent":          {files: districtsFile("state,cd,vap,bvap / AL,1,400,25 / AL,2,400,50"), columns: []string{"share=bvap"}, want: two},
		"settled as count":            {files: districtsFile("state,cd,vap,bvap / AL,1,100,25 / AL,2,200,100"), columns: []string{"bvap=bvap"}, want: two},
		"three decimals":              {files: districtsFile("state;cd;vap;bvap / AL;1;557535;25,609 / AL;2;557677;30,120"), want: "error: could be a count of people or a percent"},
		"Black after both totals":     {files: districtsFile("state,cd,population,vap,black / AL,1,5000,4000,1000"), want: "error: --column bvap=HEADER"},
		"Black after both, named":     {files: districtsFile("state,cd,population,vap,black / AL,1,5000,4000,1000"), columns: []string{"bvap=black"}, want: "AL-1 0.25"},
		"population is optional":      {files: districtsFile("state,cd,population,vap,bvap / AL,1,,4000,1000 / AL,2,5000,4000,2000"), want: two},
		"small fractional counts":     {files: districtsFile("state,cd,vap,bvap / AL,1,80,40.5 / AL,2,80,20"), want: "error: could be a count of people or a percent"},
		"counts without vap":          {files: districtsFile("state,cd,bvap / AL,1,2500 / AL,2,5000"), want: "error: need the total"},
		"one percent among fractions": {files: districtsFile("state,cd,share / AL,1,0.25 / AL,2,50 / AL,3,0.1"), want: "error: districts.csv:3: … --shares percent"},
		"percents under one":          {files: districtsFile("state,cd,pct black / MT,1,0.52 / MT,2,0.48"), want: "error: 0.6 could be"},
		"told percent":                {files: districtsFile("state,cd,pct black / MT,1,0.8"), opts: Options{Shares: "percent"}, want: "MT-1 0.008"},
		"rivals":                      {files: districtsFile("state,cd,vap,bvap,black_vap / AL,1,4000,900,1000"), want: `error: "bvap" (#4) and "black_vap" (#5) could each be`},
		"any-part first":              {files: districtsFile("state,cd,vap,bvap,apbvap / AL,1,4000,900,1000"), want: "AL-1 0.25", says: "counts any-part"},
		"vap before cvap":             {files: districtsFile("state,cd,cvap,bcvap,vap,bvap / AL,1,3000,900,4000,1000"), want: "AL-1 0.25", says: "counts Black VAP"},
		"total follows choice":        {files: districtsFile("state,cd,cvap,bcvap,vap,bvap / AL,1,3000,900,4000,1000"), columns: []string{"bvap=BCVAP"}, want: "AL-1 0.3", says: "counts Black CVAP"},
		"all ages is not vap":         {files: districtsFile("state,cd,vap,population,black / AL,1,4000,5000,1000"), want: "error: found no column for the Black voting-age"},
		"merged header":               {files: districtsFile("Seat,Total population,,Voting-age population, / ,Total,Black,Total,Black / AL-01,5000,1500,4000,1000 / AL-02,5000,2600,4000,2000"), want: two},
		"three header rows": {files: districtsFile(",Citizen voting age population,,Voting age population,, / ,Total,Black,Total,Black, / Seat,Count,Count,Count,Count,Percent / AL-01,3000,900,4000,1000,25% / AL-02,3000,900,4000,2000,50%"),
			want: two, says: "lines 1 to 3 are the header"},
		"no header":                  {files: districtsFile("AL,1,4000,1000 / AL,2,4000,2000"), want: "error: no header … #1"},
		"share of whom":              {files: districtsFile("state,cd,Total Population,% Black,VAP / AL,1,5000,27%,4000"), want: "AL-1 0.27", says: "may be a share of all ages"},
		"adults' share is preferred": {files: districtsFile("state,cd,Total Population,% Black,Total VAP,% Any Black VAP / AL,1,5000,27%,4000,25%"), want: "AL-1 0.25", says: "any-part Black VAP"},
		"a guess has a rival":        {files: districtsFile("state,cd,Population,% Black,18+_Pop,% 18+_DOJ_Blk / AL,1,5000,27%,4000,25%"), want: `error: "% Black" (#4) and "% 18+_DOJ_Blk" (#6) could each`},
		"Maptitude":                  {files: districtsFile("state,cd,POPULATION,BLACK,F18_POP,F18_AP_BLK / AL,1,5000,1400,4000,1000"), want: "AL-1 0.25"},
		"by position":                {files: districtsFile("AL,1,4000,1000 / AL,2,4000,2000"), columns: []string{"state=#1", "district=#2", "vap=#3", "bvap=#4"}, want: two},
		"override fits nothing":      {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000"), columns: []string{"bvap=nope"}, want: "error: --column bvap=nope"},
		"declared basis":             {files: districtsFile("state,cd,share / AL,1,0.25"), opts: Options{Bases: map[Kind]Basis{"": {Population: "cvap", Black: "alone"}}}, want: "AL-1 0.25", says: "Black-alone CVAP"},
		"every error at once": {files: districtsFile("state,cd,vap,bvap / AL,1,4000,-5 / XX,2,4000,1000 / AL,3,-666666666,0 / AL,4,561200,612004 / AL,5,,0 / AL,1,4000,1000 / AL,6,4,000,1000 / AL,7,0,0"),
			want: `error: districts.csv:2: column "bvap": "-5" is negative … :3: column "state": "XX" … :4: column "vap": "-666666666" is the Census … :5: column "bvap": 612,004 exceeds vap 561,200 … :6: column "vap": the value is blank … :7: AL-1 is a duplicate of line 2 … :8: the row does not fit … :9: column "vap": AL-7 has no`},
		"errors are capped": {files: districtsFile("state,cd,share" + strings.Repeat(" / XX,1,0.2", 40)), want: "error: and 15 more errors"},
		"Census CVAP": {files: districtsFile("geoname,lntitle,geoid,lnnumber,cvap_est / x,Total,5001800US0101,1,4000 / x,a,5001800US0101,5,900 / x,b,5001800US0101,7,3000 / x,c,5001800US0101,10,60 / x,d,5001800US0101,11,40"),
			want: "AL-1 0.25", says: "non-Hispanic any-part Black CVAP"},
		"Census CVAP rounding":     {files: districtsFile("geoid,lnnumber,cvap_est / 5001800US0101,1,500 / 5001800US0101,5,495 / 5001800US0101,10,4 / 5001800US0101,11,4"), want: "AL-1 1"},
		"Census CVAP too high":     {files: districtsFile("geoid,lnnumber,cvap_est / 5001800US0101,1,500 / 5001800US0101,5,495 / 5001800US0101,10,20 / 5001800US0101,11,4"), want: "error: 519 exceeds"},
		"Census CVAP lacks a line": {files: districtsFile("geoid,lnnumber,cvap_est / 5001800US0101,1,4000 / 5001800US0101,5,900"), want: "error: lacks line 10"},
	})
}

func TestKeys(t *testing.T) {
	runScenarios(t, map[string]scenario{
		"FIPS and padding":   {files: districtsFile("statefp,district,share / 1,01,.25 / 01,2.0,.5"), want: two},
		"codes":              {files: districtsFile("x,share / AL-01,.25 / al 2,.5"), want: two},
		"GEOIDs":             {files: districtsFile("GEOID,share / 5001800US0101,.25 / 0102,.5"), want: two},
		"GEOIDs lost a zero": {files: districtsFile("district,share / 101,.25 / 102,.5 / 1301,.1"), want: two + ", GA-1 0.1"},
		"a lettered state": {files: districtsFile("state,district,share / AL,1,.1 / AL,2,.1 / AL,3,.1 / AL,4,.1 / VT,ADD,.1 / VT,BEN,.1 / VT,CAL,.1"),
			want: "AL-1 0.1, AL-2 0.1, AL-3 0.1, AL-4 0.1, VT-ADD 0.1, VT-BEN 0.1, VT-CAL 0.1"},
		"lettered GEOIDs":         {files: districtsFile("geoid,share / 610U800US01001,.25 / 610U800US01002,.5 / 610U800US25D01,.1"), want: two + ", MA-D01 0.1"},
		"the state as a total":    {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000 / AL,2,4000,2000 / AL,Alabama,8000,3000"), want: two, says: "total or summary 1"},
		"the state, but no total": {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000 / AL,2,4000,2000 / AL,Alabama,4000,3000"), want: "error: :4: … names no district"},
		"statistics below":        {files: []string{"plan al.csv", "cd,vap,bvap / 1,4000,1000 / 2,4000,2000 / 3,4000,0 / Ideal population,5000, / Overall range,0.00%,"}, want: "al, " + two + ", AL-3 0", says: "total or summary 2"},
		"chamber GEOIDs":          {files: districtsFile("geoid,share / 1001,.25 / 1002,.5"), want: two},
		"Arizona, not Oklahoma":   {files: districtsFile("geoid,share / 4001,.25 / 4030,.5"), want: "AZ-1 0.25, AZ-30 0.5"},
		"a workbook's date":       {files: districtsFile("election date,code,share / 44873,AL-1,.25"), want: "2022 AL-1 0.25"},
		"three digits":            {files: districtsFile("state,district,share / GA,101,.25 / GA,102,.5"), want: "GA-101 0.25, GA-102 0.5", says: "skip numbers, at GA-1"},
		"labels":                  {files: districtsFile("state,district,share / MN,12B,.25 / MN,012a,.5 / MN,2A,.1"), want: "MN-2A 0.1, MN-12A 0.5, MN-12B 0.25"},
		"senate districts":        {files: districtsFile("state,district,share / AL,SD 1,.25 / AL,SD-02,.5"), want: two},
		"at large":                {files: districtsFile("state,district,share / AK,AL,.1 / DE,00,.2 / VT,At-Large,.3 / WY,1,.4"), want: "AK-1 0.1, DE-1 0.2, VT-1 0.3, WY-1 0.4"},
		"Congress":                {files: districtsFile("congress,state,cd,share / 118,AL,1,.25 / 93rd,AL,1,.5"), want: "1972 AL-1 0.5, 2022 AL-1 0.25"},
		"two-digit year":          {files: districtsFile("year,state,cd,share / 22,AL,1,.25"), want: "error: four-digit year"},
		"left out": {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000 / AL,2,4000,2000 / AL,ZZ,0,0 / DC,98,500,200 / Total,,8500,3200 / Source: the Census"),
			want: two, says: "{unassigned or ZZ 1 [4]} {non-voting delegate 1 [5]} {total or summary 1 [6]} {note 1 [7]}"},
		"unlabelled total":     {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000 / AL,2,4000,2000 / ,,8000,3000"), want: two, says: "total or summary 1"},
		"forgotten label":      {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000 / AL,2,4000,2000 / AL,,4000,300"), want: "error: :4: column \"cd\": the row names no district"},
		"word among numbers":   {files: districtsFile("state,cd,share / AL,1,.1 / AL,2,.1 / AL,oops,.1"), want: `error: "oops" is not a district`},
		"rounded GEOID":        {files: districtsFile("geoid,share / 1.001E+14,.25"), want: "error: a spreadsheet has rounded"},
		"states disagree":      {files: districtsFile("state,district,share / GA,AL-01,.25"), want: "error: is in AL, but the row's state is GA"},
		"state from file name": {files: []string{"districts al_2022.csv", "cd,share / 1,.25 / 2,.5"}, want: two, says: "from the file's name"},
		"state from flag":      {files: []string{"districts ga.csv", "cd,share / 1,.25 / 2,.5"}, opts: Options{State: "Alabama"}, want: two, says: "from --state"},
		"no state":             {files: []string{"districts demographics.csv", "cd,share / 1,.25"}, want: "error: give --state"},
	})
}

const three = "year,state,cd,share / 2022,AL,1,.1 / 2022,AL,2,.5 / 2022,DE,0,.2"

func elections(text string, more ...string) []string {
	return append([]string{"districts", three, "elections", text}, more...)
}

func TestOutcomes(t *testing.T) {
	const joined = "2022 AL-1 0.1 o, 2022 AL-2 0.5 B, 2022 DE-1 0.2 B"
	runScenarios(t, map[string]scenario{
		"yes or no":         {files: elections("state,district,Black winner / AL,1,No / AL,2,TRUE / DE,AL,1"), want: joined},
		"not yes or no":     {files: elections("state,district,black_winner / AL,1,0 / AL,2,2 / DE,1,1"), want: `error: elections.csv:3: column "black_winner": "2" is not yes or no`},
		"race as text":      {files: elections("code,winner / AL-01,non-Black / AL-02,Black - Somali / DE-AL,african-american"), want: joined},
		"strange race":      {files: elections("code,race / AL-01,Blak / AL-02,Black / DE-AL,Multiple: White/Black"), want: joined, says: `"Blak"`},
		"flag against race": {files: elections("code,black_incumbent,winner_race / AL-01,0,White / AL-02,0,Black"), want: "error: and they differ"},
		"Black candidates":  {files: elections("code,candidate,race,result / AL-01,A,Black,Lost / AL-02,B,Black,Won / DE-AL,C,Black,Won"), want: joined + ", 2022 AL-2: B, 2022 DE-1: C"},
		"black or won":      {files: elections("code,black,won / AL-01,1,0 / AL-02,1,1"), want: "error: and they differ"},
		"roster":            {files: elections("GEOID,member / 50000US0102,Ann Larabee / 50000US1001,Al Carmena"), want: joined, says: "every other district (1)"},
		"unnamed flag":      {files: elections("code,x / AL-01,0 / AL-02,1 / DE-AL,1"), want: "error: --column winner=HEADER"},
		"everyone":          {files: elections("code,member / AL-01,A B / AL-02,C D / DE-AL,E F"), want: "error: too many districts (3 of 3) to be a roster"},
		"vacant":            {files: elections("code,race / AL-01,White / AL-02,Vacant / DE-AL,Black"), want: "2022 AL-1 0.1 o, 2022 AL-2 0.5, 2022 DE-1 0.2 B", says: "1 seat (2022 AL-2)"},
		"unmatched":         {files: elections("code,winner / AL-01,0 / AL-03,1 / DE-AL,1"), want: "2022 AL-1 0.1 o, 2022 AL-2 0.5, 2022 DE-1 0.2 B", says: "left out: 1 seat (2022 AL-3)"},
		"duplicate":         {files: elections("code,winner / AL-01,0 / AL-1,1"), want: "error: elections.csv:3: 2022 AL-1 is a duplicate of line 2"},
		"no match":          {files: elections("year,code,winner / 2020,AL-01,0"), want: "error: no outcome matches"},
		"one table":         {files: districtsFile("year,state,cd,share,won / 2022,AL,1,.1,0 / 2022,AL,2,.5,1 / 2022,DE,1,.2,1"), want: joined},
		"no year, several": {files: []string{"districts", "state,cd,share / AL,1,.1", "elections", "year,state,cd,winner / 2020,AL,1,0 / 2022,AL,1,1"},
			want: "error: districts.csv: the table has no year"},
		"a file a year": {files: []string{"districts d2020.csv", "code,share / AL-1,.1", "districts d2022.csv", "code,share / AL-1,.2",
			"elections e2020.csv", "code,winner / AL-1,0", "elections e2022.csv", "code,winner / AL-1,1"}, want: "2020 AL-1 0.1 o, 2022 AL-1 0.2 B"},
		"candidates with a flag": {files: elections("code,candidate,race,winner / AL-1,A,Black,no / AL-1,B,White,yes / AL-2,C,Black,yes / DE-0,D,Black,yes"),
			want: joined + ", 2022 AL-1: B, 2022 AL-2: C, 2022 DE-1: D"},
		"members": {files: elections("year,code,candidate,votes / 2022,AL-1,ROBERT SCOTT,9 / 2022,AL-1,AL LOSER,1 / 2022,AL-2,ANDRE D CARSON JR,5 / 2022,DE-0,LISA BLUNT-ROCHESTER,1",
			"members", `name,state / Bobby Scott,AL / Al Loser,AL / "Carson, André",Alabama / Lisa Blunt Rochester,DE`),
			want: joined + ", 2022 AL-1: ROBERT SCOTT, 2022 AL-2: ANDRE D CARSON JR, 2022 DE-1: LISA BLUNT-ROCHESTER",
			says: "Bobby Scott (AL, where the returns have ROBERT SCOTT) and Al Loser (AL)"},
	})
}

func TestTheExample(t *testing.T) {
	data, err := Read(context.Background(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	outcomes := map[Outcome]int{}
	for _, d := range data.History {
		outcomes[d.Outcome]++
	}
	if !data.Example || outcomes[BlackWinner] != 58 || outcomes[OtherWinner] != 377 || len(data.Warnings) != 1 {
		t.Errorf("outcomes %v, warnings %q", outcomes, data.Warnings)
	}
}
