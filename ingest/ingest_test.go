package ingest

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
)

// scenario is files, as "kind name" to content, with what reading them must give.
type scenario struct {
	files   []string // in pairs
	columns []string
	opts    Options
	want    string // the summary, or "error: " and part of the message
	says    string // part of some warning or notice
}

func (c scenario) read(t *testing.T) (*Data, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	opts := c.opts
	for i := 0; i < len(c.files); i += 2 {
		kind, name, _ := strings.Cut(c.files[i], " ")
		name = cmp.Or(name, kind+".csv")
		if err := os.WriteFile(name, []byte(strings.ReplaceAll(c.files[i+1], " / ", "\n")), 0o666); err != nil {
			t.Fatal(err)
		}
		list := map[Kind]*[]string{DistrictsFile: &opts.Districts, ElectionsFile: &opts.Elections, MembersFile: &opts.Members,
			UnitsFile: &opts.Units, PlanFile: &opts.Plans, EnsembleFile: &opts.Ensembles}[Kind(kind)]
		*list = append(*list, name)
	}
	for _, text := range c.columns {
		column, err := ParseColumn(text)
		if err != nil {
			t.Fatal(err)
		}
		opts.Columns = append(opts.Columns, column)
	}
	return Read(context.Background(), opts)
}

// summarise writes districts as "2022 AL-1 0.25 B", where B is a Black winner and o another.
func summarise(data *Data) string {
	var parts []string
	districts := func(list []District) {
		for _, d := range list {
			parts = append(parts, strings.TrimSpace(fmt.Sprintf("%s %.6g %s", &d, d.Share, []string{"", "o", "B"}[d.Outcome])))
		}
	}
	if !data.Example {
		districts(data.History)
	}
	for _, w := range data.Winners {
		parts = append(parts, fmt.Sprintf("%s: %s", seat{w.Year, w.State, w.District}, w.Candidate))
	}
	for _, u := range data.Units {
		parts = append(parts, fmt.Sprintf("%s %d units %v/%v/%v", u.State, u.Count, u.Population, u.VAP, u.BVAP))
	}
	for _, p := range data.Plans {
		parts = append(parts, p.Name)
		districts(p.Districts)
	}
	for _, e := range data.Ensembles {
		shares := make([][]float64, e.Plans)
		if err := e.Each(func(plan int, share float64) { shares[plan] = append(shares[plan], share) }); err != nil {
			panic(err)
		}
		parts = append(parts, fmt.Sprint(e.State, " ", shares))
	}
	return strings.Join(parts, ", ")
}

func runScenarios(t *testing.T, scenarios map[string]scenario) {
	for name, c := range scenarios {
		t.Run(name, func(t *testing.T) {
			data, err := c.read(t)
			if message, refuse := strings.CutPrefix(c.want, "error: "); refuse {
				if err == nil {
					t.Fatalf("got %s, want an error", summarise(data))
				}
				for part := range strings.SplitSeq(message, " … ") {
					if !strings.Contains(err.Error(), part) {
						t.Errorf("got %v\nwant %s", err, part)
					}
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := summarise(data); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			said := strings.Join(data.Warnings, "\n")
			for _, in := range data.Inputs {
				said += fmt.Sprintf("\n%s\nleft out %v", strings.Join(in.Notices, "\n"), in.LeftOut)
				left := 0
				for _, l := range in.LeftOut {
					left += l.Rows
				}
				if in.RowsUsed < 0 || in.RowsRead != in.RowsUsed+left || len(in.SHA256) != 64 {
					t.Errorf("the account is wrong: %+v", in)
				}
			}
			if !strings.Contains(said, c.says) {
				t.Errorf("said %s\nwant %s", said, c.says)
			}
		})
	}
}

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
		"rivals":                      {files: districtsFile("state,cd,vap,bvap,apbvap / AL,1,4000,900,1000"), want: `error: "bvap" (#4) and "apbvap" (#5) could each be`},
		"vap before cvap":             {files: districtsFile("state,cd,cvap,bcvap,vap,bvap / AL,1,3000,900,4000,1000"), want: "AL-1 0.25", says: "counts Black VAP"},
		"total follows choice":        {files: districtsFile("state,cd,cvap,bcvap,vap,bvap / AL,1,3000,900,4000,1000"), columns: []string{"bvap=BCVAP"}, want: "AL-1 0.3", says: "counts Black CVAP"},
		"all ages is not vap":         {files: districtsFile("state,cd,vap,population,black / AL,1,4000,5000,1000"), want: "error: found no column for the Black voting-age"},
		"merged header":               {files: districtsFile("Seat,Total population,,Voting-age population, / ,Total,Black,Total,Black / AL-01,5000,1500,4000,1000 / AL-02,5000,2600,4000,2000"), want: two},
		"three header rows": {files: districtsFile(",Citizen voting age population,,Voting age population,, / ,Total,Black,Total,Black, / Seat,Count,Count,Count,Count,Percent / AL-01,3000,900,4000,1000,25% / AL-02,3000,900,4000,2000,50%"),
			want: two, says: "lines 1 to 3 are the header"},
		"no header":             {files: districtsFile("AL,1,4000,1000 / AL,2,4000,2000"), want: "error: no header … #1"},
		"by position":           {files: districtsFile("AL,1,4000,1000 / AL,2,4000,2000"), columns: []string{"state=#1", "district=#2", "vap=#3", "bvap=#4"}, want: two},
		"override fits nothing": {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000"), columns: []string{"bvap=nope"}, want: "error: --column bvap=nope"},
		"declared basis":        {files: districtsFile("state,cd,share / AL,1,0.25"), opts: Options{Bases: map[Kind]Basis{"": {citizens, alone}}}, want: "AL-1 0.25", says: "Black-alone CVAP"},
		"every error at once": {files: districtsFile("state,cd,vap,bvap / AL,1,4000,-5 / XX,2,4000,1000 / AL,3,-666666666,0 / AL,4,561200,612004 / AL,5,,0 / AL,1,4000,1000 / AL,6,4,000,1000 / AL,7,0,0"),
			want: `error: districts.csv:2: column "bvap": "-5" is negative … :3: column "state": "XX" … :4: column "vap": "-666666666" is the Census … :5: column "bvap": 612,004 exceeds vap 561,200 … :6: column "vap": the value is blank … :7: AL-1 is a duplicate of line 2 … :8: the row does not fit … :9: column "vap": AL-7 has no`},
		"errors are capped": {files: districtsFile("state,cd,share" + strings.Repeat(" / XX,1,0.2", 40)), want: "error: and 15 more errors"},
		"Census CVAP": {files: districtsFile("geoname,lntitle,geoid,lnnumber,cvap_est / x,Total,5001800US0101,1,4000 / x,a,5001800US0101,5,900 / x,b,5001800US0101,7,3000 / x,c,5001800US0101,10,60 / x,d,5001800US0101,11,40"),
			want: "AL-1 0.25", says: "non-Hispanic any-part Black CVAP"},
		"Census CVAP lacks a line": {files: districtsFile("geoid,lnnumber,cvap_est / 5001800US0101,1,4000 / 5001800US0101,5,900"), want: "error: lacks line 10"},
	})
}

func TestKeys(t *testing.T) {
	runScenarios(t, map[string]scenario{
		"FIPS and padding":      {files: districtsFile("statefp,district,share / 1,01,.25 / 01,2.0,.5"), want: two},
		"codes":                 {files: districtsFile("x,share / AL-01,.25 / al 2,.5"), want: two},
		"GEOIDs":                {files: districtsFile("GEOID,share / 5001800US0101,.25 / 0102,.5"), want: two},
		"GEOIDs lost a zero":    {files: districtsFile("district,share / 101,.25 / 102,.5 / 1301,.1"), want: two + ", GA-1 0.1"},
		"chamber GEOIDs":        {files: districtsFile("geoid,share / 1001,.25 / 1002,.5"), want: two},
		"Arizona, not Oklahoma": {files: districtsFile("geoid,share / 4001,.25 / 4030,.5"), want: "AZ-1 0.25, AZ-30 0.5"},
		"a workbook's date":     {files: districtsFile("election date,code,share / 44873,AL-1,.25"), want: "2022 AL-1 0.25"},
		"three digits":          {files: districtsFile("state,district,share / GA,101,.25 / GA,102,.5"), want: "GA-101 0.25, GA-102 0.5", says: "skip numbers, at GA-1"},
		"labels":                {files: districtsFile("state,district,share / MN,12B,.25 / MN,012a,.5 / MN,2A,.1"), want: "MN-2A 0.1, MN-12A 0.5, MN-12B 0.25"},
		"senate districts":      {files: districtsFile("state,district,share / AL,SD 1,.25 / AL,SD-02,.5"), want: two},
		"at large":              {files: districtsFile("state,district,share / AK,AL,.1 / DE,00,.2 / VT,At-Large,.3 / WY,1,.4"), want: "AK-1 0.1, DE-1 0.2, VT-1 0.3, WY-1 0.4"},
		"Congress":              {files: districtsFile("congress,state,cd,share / 118,AL,1,.25 / 93rd,AL,1,.5"), want: "1972 AL-1 0.5, 2022 AL-1 0.25"},
		"two-digit year":        {files: districtsFile("year,state,cd,share / 22,AL,1,.25"), want: "error: four-digit year"},
		"left out": {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000 / AL,2,4000,2000 / AL,ZZ,0,0 / DC,98,500,200 / Total,,8500,3200 / Source: the Census"),
			want: two, says: "{unassigned or ZZ 1 [4]} {non-voting delegate 1 [5]} {total or summary 1 [6]} {note 1 [7]}"},
		"unlabelled total":     {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000 / AL,2,4000,2000 / ,,8000,3000"), want: two, says: "total or summary 1"},
		"forgotten label":      {files: districtsFile("state,cd,vap,bvap / AL,1,4000,1000 / AL,2,4000,2000 / AL,,4000,300"), want: "error: :4: column \"cd\": the district is blank"},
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

func TestReturns(t *testing.T) {
	returns := func(rows string) []string {
		return []string{"elections", "state,district,stage,runoff,special,mode,candidate,party,candidatevotes / " + rows}
	}
	runScenarios(t, map[string]scenario{
		"party lines":           {files: returns("NY,1,gen,,,total,A,D,50 / NY,1,gen,,,total,B,R,40 / NY,1,gen,,,total,B,C,20 / NY,1,gen,,,total,Blank Vote/Scattering,,99"), want: "NY-1: B"},
		"runoff":                {files: returns("LA,1,gen,FALSE,,total,A,D,90 / LA,1,gen,FALSE,,total,B,R,40 / LA,1,gen,TRUE,,total,A,D,10 / LA,1,gen,TRUE,,total,B,R,11"), want: "LA-1: B", says: "not the deciding round 2"},
		"special":               {files: returns("TX,1,gen,,TRUE,total,A,D,90 / TX,1,gen,,FALSE,total,B,R,40 / TX,2,pri,,TRUE,total,C,R,40"), want: "TX-1: B, TX-2: C"},
		"unopposed":             {files: returns("FL,1,gen,,,total,A,D,-1 / FL,2,gen,,,total,B,D,0 / FL,3,gen,,,total,C,D,1 / FL,4,gen,,,total,D,D,"), want: "FL-1: A, FL-2: B, FL-3: C, FL-4: D"},
		"modes":                 {files: returns("GA,1,gen,,,early,A,D,30 / GA,1,gen,,,day,A,D,10 / GA,1,gen,,,total,A,D,40 / GA,1,gen,,,early,B,R,25 / GA,1,gen,,,day,B,R,25"), want: "GA-1: B"},
		"undecided":             {files: returns("GA,1,gen,,,total,A,D,5 / GA,1,gen,,,total,B,R,5 / GA,2,pri,,,total,C,R,5 / GA,3,gen,,,total,D,R,5"), want: "GA-3: D", says: "GA-1: a tie and GA-2: only a primary"},
		"round names":           {files: returns("GA,1,General,,,,A,R,5 / GA,1,Republican Runoff,,,,B,R,9 / GA,2,G,,,,C,R,5 / GA,2,P,,,,D,R,9 / GA,3,Round 1,,,,E,R,9 / GA,3,Round 2,,,,F,R,5 / GA,4,1,,,,G,R,9 / GA,4,Final,,,,H,R,5"), want: "GA-1: A, GA-2: C, GA-3: F, GA-4: H"},
		"unknown round":         {files: returns("GA,1,Straw,,,,A,R,5"), want: `error: "Straw" is not a round`},
		"rounds by date":        {files: []string{"elections", "code,held,candidate,votes / GA-1,2022-05-24,A,9 / GA-1,2022-11-08,A,4 / GA-1,2022-11-08,B,5"}, want: "error: --column stage=HEADER"},
		"rounds by date, named": {files: []string{"elections", "code,held,candidate,votes / GA-1,2022-05-24,A,9 / GA-1,2022-11-08,A,4 / GA-1,2022-11-08,B,5"}, columns: []string{"stage=held"}, want: "GA-1: B"},
		"vague heading":         {files: []string{"elections", "code,election,candidate,votes / GA-1,Primary,A,9 / GA-1,General,A,4 / GA-1,General,B,5"}, want: "GA-1: B"},
		"marked winner":         {files: []string{"elections", "code,candidate,votes,winner / ME-2,A,9,FALSE / ME-2,B,8,TRUE"}, want: "ME-2: B"},
		"totals":                {files: returns("NY,1,,,,,A,D,80 / NY,1,,,,,A,WF,10 / NY,1,,,,,A,Total,90 / NY,1,,,,,B,R,100 / NY,1,,,,,District Total,,190 / NY,1,,,,,Registered Voters,,900"), want: "NY-1: B"},
		"namesakes":             {files: returns("GA,5,,,,,John H Lewis Sr,R,20 / GA,5,,,,,John Lewis,D,80"), want: "GA-5: John Lewis"},
		"spellings":             {files: returns("GA,1,,,,early,Ann Lee,D,60 / GA,1,,,,day,ANN B. LEE,D,40 / GA,1,,,,day,Bo Day,R,95"), want: "GA-1: Ann Lee"},
		"Rebecca Blank":         {files: returns(`WI,1,,,,,"Blank, Rebecca",D,9 / WI,1,,,,,Blank Votes,,20 / WI,1,,,,,Tom Jones,R,5`), want: "WI-1: Blank, Rebecca", says: "not a named candidate 1"},
		"round, then runoff":    {files: returns("GA,1,1,,,,B,R,40 / GA,1,runoff,,,,A,D,9"), want: "GA-1: A"},
		"vote shares":           {files: []string{"elections", "code,candidate,votes,share / GA-1,A,6,.6 / GA-1,B,4,.4"}, want: "GA-1: A"},
		"doubled row":           {files: returns("GA,1,gen,,,total,A,D,5 / GA,1,gen,,,total,B,R,4 / GA,1,gen,,,total,B,R,4"), want: "error: duplicate of line 3"},
		"bad votes":             {files: returns("GA,1,gen,,,total,A,D,-7"), want: "error: is negative"},
		"other office":          {files: []string{"elections", "state,district,office,candidate,votes / GA,1,US HOUSE,A,5 / GA,1,STATE SENATE,B,9 / GA,,US SENATE,C,9"}, want: "GA-1: A", says: "another office 2"},
	})
}

const counties = "geoid,population,vap,bvap / 01001,500,400,100 / 01003,500,400,200 / 01005,500,400,0 / 01007,500,400,400 / 01009,0,0,0"

func TestUnitsAndPlans(t *testing.T) {
	const units, scored = "AL 5 units 2000/1600/700", "AL 5 units 2000/1600/700, plan, AL-1 0.375, AL-2 0.5"
	plan := func(text string) []string { return []string{"units", counties, "plan", text} }
	unitsFile := func(text string) []string { return []string{"units", text} }
	var codes, labels, values string
	for line := 1; line <= 71; line++ {
		codes, labels, values = codes+fmt.Sprintf(",P3_%03dN", line), labels+fmt.Sprintf(",!!Total:!!Group %d", line), values+fmt.Sprint(",", map[bool]int{true: 9000, false: line}[line == 1])
	}
	labels = strings.Replace(labels, "Group 4,", "Black or African American alone,", 1)
	const allAges = "GEOID,P3_001N,P3_002N,P3_003N,P3_004N,P3_005N,P3_006N,P3_007N,P3_008N / 01001,1000,600,300,10,20,30,15,25"
	runScenarios(t, map[string]scenario{
		"Census P3 of 2010":         {files: unitsFile("GEO_ID" + strings.NewReplacer("P3_", "P003", "N", "").Replace(codes) + " / 0500000US01001" + values), want: "AL 1 units 0/9000/1379"},
		"Census P10":                {files: unitsFile("GEO_ID" + strings.ReplaceAll(codes, "P3_", "P10_") + " / 0500000US01001" + values), want: "AL 1 units 0/9000/1379"},
		"P3 of all ages":            {files: unitsFile(allAges), want: "error: counts people of all ages"},
		"P3 of all ages, by name":   {files: []string{"units DECENNIALSF12000.P003.csv", "GEO_ID" + codes + " / 0500000US01001" + values}, want: "error: counts people of all ages"},
		"P3 of all ages, asked for": {files: unitsFile(allAges), columns: []string{"vap=P3_001N"}, want: "AL 1 units 1000/1000/300", says: "Black-alone total population"},
		"P3 with another label":     {files: unitsFile("GEO_ID,P3_001N,P3_004N / Geography,!!Total:,!!Total:!!American Indian alone / 01001,900,10 / 01003,900,10"), want: "error: found no column for the Black"},
		"P3's first lines":          {files: unitsFile(strings.Replace(allAges, "1000,600,300,10", "1000,950,560,300", 1)), want: "AL 1 units 0/1000/300", says: "Black-alone VAP"},
		"P3 beside P11":             {files: unitsFile("GEOID,P3_001N,P3_004N,P11_001N,P11_006N / 01001,1000,10,800,200"), want: "AL 1 units 0/800/200"},
		"assignment":                {files: plan("GEOID20,District / 01007,2 / 01001,1 / 01005,2 / 01003,1"), want: scored},
		"no header":                 {files: plan("0500000US01001|1 / 1003|01 / 1005.0|2 / 01007|2 / 01009|ZZ"), want: scored},
		"district first":            {files: plan("1,01001 / 1,01003 / 2,01005 / 2,01007"), want: scored},
		"one large district":        {files: []string{"plan al.csv", "cd,vap,bvap / 1,4000,1000 / 2,4000,2000 / 3,8000,3000"}, want: "al, " + two + ", AL-3 0.375"},
		"state as district 0":       {files: []string{"plan al.csv", "cd,vap,bvap / 0,8000,3000 / 1,4000,1000 / 2,4000,2000"}, want: "al, " + two, says: "total or summary 1"},
		"leftovers as district 0":   {files: []string{"plan al.csv", "cd,vap,bvap / 0,500,200 / 1,4000,1000 / 2,4000,2000"}, want: "error: leaves 500 voting-age people unassigned"},
		"mixed levels":              {files: unitsFile(counties + " / 01001000001,500,400,100"), want: "error: is a precinct or tract among units at county level"},
		"state among units":         {files: unitsFile("name,state,vap,bvap / Everyone,AL,2000,1000" + strings.Repeat(" / x,AL,400,200", 5)), want: "error: units.csv:2: this row is the sum"},
		"serial numbers": {files: []string{"units", "geoid,vap,bvap / 1000,400,100 / 1001,400,200 / 1002,400,0 / 1003,400,400", "plan", "geoid,cd / 1000,1 / 1001,1 / 1002,2 / 1003,2"},
			opts: Options{State: "GA"}, want: "GA 4 units 0/1600/700, plan, GA-1 0.375, GA-2 0.5"},
		"odd serial numbers": {files: []string{"units", "state,geoid,vap,bvap / GA,1001,400,100 / GA,1003,400,200", "plan", "geoid,cd / 1001,1 / 1003,1"}, want: "GA 2 units 0/800/300, plan, GA-1 0.375"},
		"named total":        {files: unitsFile("state,id,vap,bvap / AL,a,400,100 / AL,b,400,200 / AL,Alabama,800,300"), want: "AL 2 units 0/800/300"},
		"lettered districts": {files: []string{"plan al.csv", "cd,vap,bvap / A,1000,200 / B,1000,400 / C,2000,600"}, want: "al, AL-A 0.2, AL-B 0.4, AL-C 0.3"},
		"zero is a number":   {files: plan("geoid,cd / 01001,0 / 01003,0 / 01005,1 / 01007,1"), want: units + ", plan, AL-0 0.375, AL-1 0.5"},
		"zero is nowhere":    {files: plan("geoid,cd / 01001,1 / 01003,1 / 01005,2 / 01007,2 / 01009,0"), want: scored},
		"unassigned":         {files: plan("geoid,cd / 01001,1 / 01003,1 / 01005, / 01009,2"), want: "error: leaves 1,000 people in 2 units unassigned: 01005 and 01007"},
		"unknown":            {files: plan("geoid,cd / 01001,1 / 01003,1 / 01005,2 / 01007,2 / 13001,2"), want: "error: names 1 unit, unknown in units.csv: 13001 (line 6)"},
		"twice":              {files: plan("geoid,cd / 01001,1 / 01003,1 / 01005,2 / 01007,2 / 1001,1"), want: "error: assigns 1 unit twice: 01001 (line 6)"},
		"blocks":             {files: plan("geoid,cd / 010010201001000,1 / 010010201001001,1"), want: "error: this is a block plan, but the units are at county level"},
		"empty district":     {files: plan("geoid,cd / 01001,1 / 01003,1 / 01005,1 / 01007,1 / 01009,2"), want: "error: AL-2 has no voting-age population"},
		"needs units":        {files: []string{"plan", "geoid,cd / 01001,1 / 01003,1 / 01005,1 / 01007,2"}, want: "error: give --units"},
		"own identifiers": {files: []string{"units", "precinct,vap,bvap / Ward a,400,100 / Ward b,400,300", "plan", "unit,district / WARD B,2 / ward a,1"},
			opts: Options{State: "GA"}, want: "GA 2 units 0/800/400, plan, GA-1 0.25, GA-2 0.75"},
		"Dave's statistics": {files: []string{"plan al.csv", `ID,Total Pop,Deviation,Total VAP,Minority,Black / "Un",0,0,0,0,0, / "1",5000,0,4000,.3,.25, / "2",5000,0,4000,.6,.5, / "",5000,0,4000,.45,.375,`},
			want: "al, " + two, says: "any-part Black VAP"},
		"table with people unassigned": {files: []string{"plan al.csv", "ID,Total VAP,Black / Un,70,.1 / 1,4000,.25"}, want: "error: leaves 70 voting-age people unassigned"},
		"Dave's precincts": {files: unitsFile("GEOID20,T_10_CENS_Total,T_20_CENS_ADJ_Total,T_20_CENS_Total,T_22_ACS_Total,V_10_VAP_Total,V_10_VAP_Black,V_20_VAP_NH_Total,V_20_VAP_NH_BlackAlone,V_20_VAP_Total,V_20_VAP_Black,V_22_CVAP_Total,V_22_CVAP_Black / 1300100001B,1,2,900,3,400,104,500,105,700,300,600,106"),
			want: "GA 1 units 900/700/300"},
		"Census P3":  {files: unitsFile("GEO_ID" + codes + " / Geography" + labels + " / 0400000US01" + values + " / 0500000US01001" + values), want: "AL 1 units 0/9000/1379", says: "total or summary 1"},
		"decoy":      {files: unitsFile("geoid,pop,bpop,vap,bvap_tot,bvap / 01001,900,400,700,650,300"), want: "AL 1 units 900/700/300"},
		"lost zeros": {files: unitsFile("geoid,vap,bvap / 60014001001,700,300 / 60014001002,700,300"), want: "CA 2 units 0/1400/600", says: "restored the leading zero"},
		"total row":  {files: unitsFile(counties + " / ,2000,1600,700"), want: units},
		"duplicate":  {files: unitsFile(counties + " / 1003,1,1,1"), want: "error: units.csv:7: column \"geoid\": 01003 is a duplicate of line 3"},
		"rounded":    {files: unitsFile("geoid,vap,bvap / 1.001E+14,5,1"), want: "error: a spreadsheet has rounded"},
		"swapped":    {files: unitsFile("geoid,population,vap,bvap / 01001,400,500,200"), want: "error: exceeds its total population"},
	})
}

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
		"assignments":         {files: ensemble("1,1,2,2 / 1,2,2,1"), want: "error: whole numbers … sum each plan's units"},
		"a unit a row":        {files: ensemble("GEOID,V1,V2 / 51001,1,2 / 51003,2,1"), opts: Options{Shares: "percent"}, want: "error: assigns units to districts"},
		"long assignments":    {files: ensemble("draw,GEOID,district / 1,51001,1 / 1,51003,2 / 2,51001,2 / 2,51003,1"), want: "error: assigns units to districts"},
		"assignment lists":    {files: ensemble(`{"assignment":[1,1,2],"sample":1} / {"assignment":[1,2,2],"sample":2}`), want: "error: assigns units to districts"},
		"long, unsorted":      {files: ensemble("step,district,share / 7,1,.1 / 8,1,.25 / 7,2,.3 / 8,2,.15"), want: want},
		"ALARM": {files: ensemble("draw,district,total_pop,total_vap,vap_black / cd_2020,1, 1200, 1000, 200 / cd_2020,2, 1200, 1000, 200 / 1,1, 1200, 1000, 100 / 1,2, 1200, 1000, 300 / 2,1, 1200, 1000, 250 / 2,2, 1200, 1000, 150"),
			want: "cd_2020, VA-1 0.2, VA-2 0.2, " + want, says: "non-Hispanic Black-alone"},
		"short plan":     {files: ensemble("draw,district,share / 1,1,.1 / 1,2,.3 / 2,1,.25"), want: "error: va.txt:4: this plan has 1 district, but the first has 2"},
		"district twice": {files: ensemble("draw,district,share / 1,1,.1 / 1,2,.3 / 2,1,.25 / 2,1,.25"), want: "error: may be listed twice"},
		"rdapy": {files: ensemble(`{"_tag_":"metadata"} / {"by-district":{"cvap":{"C":{"black_cvap":[2,1,1],"total_cvap":[8,4,4]}},"vap":{"V":{"black_vap":[40,10,30],"total_vap":[200,100,100]}}}} / {"by-district":{"vap":{"V":{"black_vap":[40,25,15],"total_vap":[200,100,100]}}}}`),
			want: want, says: "not a plan 1"},
		"rdapy without the state": {files: ensemble(`{"by-district":{"vap":{"V":{"black_vap":[10,30,5],"total_vap":[100,100,100]}}}}`), want: "error: element 0"},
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
