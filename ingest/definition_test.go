package ingest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// adults are one unit's, by Hispanic origin and then by race. The last two races are
// those of several races: with Black among them, and without.
type adults [2][8]float64

const (
	white, black, native, asian, pacific, otherRace, partBlack, several = 0, 1, 2, 3, 4, 5, 6, 7
)

func randomAdults(r *rand.Rand) (a adults) {
	size := []float64{1, 10, 100}[r.IntN(3)]
	for race, usual := range []float64{50, 30, 2, 4, 1, 3, 4, 5} {
		a[0][race] = float64(1 + r.IntN(int(usual*size)+1))
		a[1][race] = float64(1 + r.IntN(int(usual*size/6)+2))
	}
	return a
}

// count adds up some races: of both origins, or of those who are not Hispanic.
func count(withHispanic bool, races ...int) func(adults) float64 {
	return func(a adults) (sum float64) {
		for _, race := range races {
			sum += a[0][race]
			if withHispanic {
				sum += a[1][race]
			}
		}
		return sum
	}
}

type countColumn struct {
	heading string
	of      func(adults) float64
}

var (
	everyRace   = count(true, 0, 1, 2, 3, 4, 5, 6, 7)
	hispanics   = func(a adults) float64 { return everyRace(a) - count(false, 0, 1, 2, 3, 4, 5, 6, 7)(a) }
	definitions = map[string]func(adults) float64{
		"any-part": count(true, black, partBlack), "alone": count(true, black),
		"nh-any-part": count(false, black, partBlack), "nh-alone": count(false, black),
	}
)

// byRace heads the total, the Hispanic adults, and then the Census's seven races.
func byRace(withHispanic bool, headings string) (columns []countColumn) {
	counts := []func(adults) float64{everyRace, hispanics}
	for _, races := range [][]int{{white}, {black}, {native}, {asian}, {pacific}, {otherRace}, {partBlack, several}} {
		counts = append(counts, count(withHispanic, races...))
	}
	for i, heading := range strings.Fields(headings) {
		columns = append(columns, countColumn{heading, counts[i]})
	}
	return columns
}

// overlapping has any-part counts, which add up to more than the total.
func overlapping(total, hispanic, whites, blacks, asians string) []countColumn {
	return []countColumn{
		{total, everyRace}, {hispanic, hispanics}, {whites, count(false, white)},
		{blacks, definitions["any-part"]}, {asians, count(true, asian, several)},
	}
}

// publishers give each layout, and the basis that it must be given when it is whole.
func publishers() map[string]struct {
	columns []countColumn
	want    string
} {
	mggg := byRace(false, "VAP HVAP WVAP BVAP AMINVAP ASIANVAP NHPIVAP OTHERVAP 2MOREVAP")
	return map[string]struct {
		columns []countColumn
		want    string
	}{
		"MGGG":                {mggg, "nh-alone"},
		"MGGG, with any-part": {append(slices.Clone(mggg), countColumn{"APBVAP", definitions["any-part"]}), "any-part"},
		"ALARM":               {byRace(false, "vap vap_hisp vap_white vap_black vap_aian vap_asian vap_nhpi vap_other vap_two"), "nh-alone"},
		"the Data Hub": {byRace(false,
			"TOT_VAP20 HISP_VAP20 WHT_VAP20 BLK_VAP20 AIA_VAP20 ASN_VAP20 HPI_VAP20 OTH_VAP20 2OM_VAP20"), "nh-alone"},
		"the Census's races": {byRace(true,
			"voting_age_population hispanic_vap white_vap black_vap american_indian_vap asian_vap pacific_islander_vap other_race_vap two_or_more_vap"), "alone"},
		"the Census's codes": {byRace(true, "P0030001 P0040002 P0030003 P0030004 P0030005 P0030006 P0030007 P0030008 P0030009"), "alone"},
		"Maptitude":          {byRace(true, "18+_Pop H18+_Pop 18+_Wht 18+_Blk 18+_Ind 18+_Asn 18+_Hwn 18+_Oth 18+_2+Races"), "alone"},
		"Dave's":             {overlapping("V_20_VAP_Total", "V_20_VAP_Hispanic", "V_20_VAP_White", "V_20_VAP_Black", "V_20_VAP_Asian"), "any-part"},
		"bare any-part":      {overlapping("VAP", "HVAP", "WVAP", "BVAP", "ASIANVAP"), ""},
		"any-part and the rest": {append(overlapping("VAP", "HVAP", "WVAP", "BVAP", "ASIANVAP"),
			countColumn{"REST", func(a adults) float64 { return everyRace(a) - definitions["any-part"](a) }}), ""},
	}
}

func TestTheBasisIsRightOrUnknown(t *testing.T) {
	for name, p := range publishers() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			read := 0
			for seed := range uint64(24) {
				r := rand.New(rand.NewPCG(seed, 29))
				columns, isWhole := slices.Clone(p.columns), seed%4 == 0
				r.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
				columns = columns[int(seed%4):]
				rows, totals := []string{"geoid"}, map[string]float64{}
				for _, c := range columns {
					if seed%8 > 4 {
						c.heading = c.heading[:min(len(c.heading), 10)]
					}
					rows[0] += "," + c.heading
				}
				for unit := range 3 + r.IntN(60) {
					a, row := randomAdults(r), fmt.Sprintf("01001%06d", unit)
					for _, c := range columns {
						row += fmt.Sprint(",", c.of(a))
					}
					for definition, of := range definitions {
						totals[definition] += of(a)
					}
					rows = append(rows, row)
				}
				data, err := scenario{files: []string{"units", strings.Join(rows, "\n")}}.read(t, nil)
				if err != nil && !isWhole {
					continue // a column that it needs is gone
				}
				read++
				units := must(data, err).Units[0]
				if got := units.Basis.Black; got != "" && totals[got] != units.BVAP || isWhole && got != p.want {
					t.Errorf("%s gives %v, which is taken for %q of %v", rows[0], units.BVAP, got, totals)
				}
			}
			if read <= 6 {
				t.Error("no altered table was read")
			}
		})
	}
}

func TestElections(t *testing.T) {
	t.Parallel()
	units := "geoid,vap,bvap,PRE20D,PRE20R,G20PREDBID,G20PRERTRU,SEN18D,SEN18R,G18GOVD,G18GOVR,USH18D,USH18R,E_16-20_COMP_Dem,E_16-20_COMP_Rep / " +
		"01001000001,950,100,300,200,300,200,250,150,0,400,200,200,200,200 / " +
		"01001000002,50,10,10,30,10,30,0,0,10,10,20,20,20,20"
	votes := "geoid,R21USSDWAR,R21USSRLOE,G20PREDBID,G20PRERTRU,SEN18D,AUD22R / " +
		"01001000002,15,5,10,30,1,9 / 01001000001,285,195,300,200,1,400"
	data := must(scenario{files: []string{"units", units, "votes", votes}}.read(t, nil))
	var got []string
	for _, e := range data.Units[0].Elections {
		if e.Votes == nil {
			got = append(got, e.Name+": "+e.Reason)
			continue
		}
		got = append(got, fmt.Sprintf("%s %.3f %v %.17s", e.Name, *e.DemocraticShare, e.Votes[0], e.Reason))
	}
	want := []string{
		"2016-20 comp 0.500 {200 200} it is a composite", "2018 governor 0.024 {0 400} 95% of the adults",
		"2018 house 0.500 {200 200} it is a sum of di", "2018 senate 0.625 {250 150} ",
		"2020 president 0.574 {300 200} ", "2021 senate runoff 0.600 {285 195} ",
		"2022 aud: only one party has a column of votes",
	}
	if !slices.Equal(got, want) || data.Units[0].Contest.Name != "2020 president" {
		t.Errorf("the reference is %+v, among\n%s", data.Units[0].Contest, strings.Join(got, "\n"))
	}
}

func TestAnotherColumnThatCouldBeThePlan(t *testing.T) {
	const units = "geoid,vap,bvap / a,1000,100 / b,1000,200 / c,1000,300 / d,1000,400 / e,1000,0 / f,1000,0"
	const want = "VA 6 units 0/6000/1000, plan, VA-1 0.2, VA-2 0.133333"
	with := func(other string) []string {
		cells, rows := strings.Fields(other), []string{"geoid,district,mine"}
		for i, start := range strings.Fields("a,1 b,1 c,1 d,2 e,2 f,2") {
			rows = append(rows, start+","+cells[i])
		}
		return []string{"units va.csv", units, "plan", strings.Join(rows, "\n")}
	}
	runScenarios(t, map[string]scenario{
		"another plan":    {files: with("1 2 1 2 1 2"), want: `error: "district" … "mine" … could each be the plan`},
		"another chamber": {files: with("1 1 2 2 3 3"), want: "error: could each be the plan"},
		"named":           {files: with("1 2 1 2 1 2"), columns: []string{"district=district"}, want: want},
		"the same plan":   {files: with("7 7 7 5 5 5"), want: want},
		"unequal parts":   {files: with("1 2 2 2 2 2"), want: want},
	})
}
