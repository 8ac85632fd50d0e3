package ingest

import (
	"bytes"
	"context"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
)

func districtSpellings() map[string]string {
	return map[string]string{
		"07": "-7", "7th": "-7", "District 7": "-7", "CD-07": "-7", "HD 12a": "-12A", "2E+00": "-2", "７": "-7", "AL": "-0", "at large": "-0",
		"AL-07": "AL-7", "al07": "AL-7", "AK-AL": "AK-0", "Alabama's 7th": "AL-7", "Texas' 3rd": "TX-3", "West Virginia - 2nd": "WV-2", "Wyoming's At-Large": "WY-0",
		"5001800US0107": "AL-7", "620L800US2712A": "MN-12A", "50000US17ZZ": "IL-ZZ", "Un": "-ZZ", "1st Barnstable": "-1ST BARNSTABLE",
		"Congressional District (at Large) (115th Congress), Delaware": "DE-0", "State Senate District 5 (2022); Georgia": "GA-5",
	}
}

func TestParseDistrict(t *testing.T) {
	for text, want := range districtSpellings() {
		if state, label := parseDistrict(text); state+"-"+label != want {
			t.Errorf("%q is %s-%s, want %s", text, state, label, want)
		}
	}
}

func races() map[string]Outcome {
	return map[string]Outcome{
		"Black": BlackWinner, "Black - Somali": BlackWinner, "Multiple: White/Black": BlackWinner, "african-american": BlackWinner,
		"Non-Hispanic Black": BlackWinner, "Black, not Hispanic": BlackWinner, "Afro-Latino": BlackWinner, "NH_BLACK": BlackWinner, "B": BlackWinner,
		"Hispanic (non\u2011Black)": OtherWinner, "White, not Hispanic or Black": OtherWinner, "Non.Black": OtherWinner, "Black: No": OtherWinner,
		"Not Hispanic or Latino, Black": BlackWinner, "non-Black": OtherWinner, "nonblack": OtherWinner, "Not Black or African American": OtherWinner, "Hispanic (non black)": OtherWinner,
		"Native American - Blackfeet": OtherWinner, "White - South African": OtherWinner, "Asian American": OtherWinner,
		"": NoOutcome, "Vacant (D)": NoOutcome, "unknown": NoOutcome, "N/A": NoOutcome,
	}
}

func TestParseRace(t *testing.T) {
	for text, want := range races() {
		if got, familiar := parseRace(new(table.Text(text))); got != want || !familiar {
			t.Errorf("%q is %v (familiar: %v), want %v", text, got, familiar, want)
		}
	}
}

func TestNamesMatchWithoutGuessing(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"Terri Sewell", "TERRI A SEWELL"}: true, {"Bobby Scott", `Robert C. "Bobby" Scott`}: true, {"Donald McEachin", "A. Donald McEachin"}: true,
		{"G. K. Butterfield", "G.K. BUTTERFIELD JR"}: true, {"Payne, Donald, Jr.", "Donald M. Payne Jr."}: true,
		{"Bobby Scott", "Robert Scott"}: false, {"Donald Payne Jr.", "Donald Payne Sr."}: false, {"John A. Lewis", "John B. Lewis"}: false,
		{"Scott Smith", "John Scott Smith"}: false, {"Al Green", "Gene Green"}: false, {"Green", "Al Green"}: false, {"A. Green", "Al Green"}: false,
	} {
		if got := parsePerson(pair[0]).is(parsePerson(pair[1])); got != want {
			t.Errorf("%q: got %v", pair, got)
		}
	}
}

func FuzzCellParsers(f *testing.F) {
	for text := range districtSpellings() {
		f.Add(text)
	}
	for text := range races() {
		f.Add(text)
	}
	f.Add(`Payne, "Don" M., Jr.`)
	f.Add("V_20_VAP_NH_BlackAlone")
	f.Add("units:vap=#3")
	f.Fuzz(func(t *testing.T, text string) {
		if state, _ := parseDistrict(text); state != "" && usa.Name(state) == state {
			t.Errorf("%q is in the unknown state %q", text, state)
		}
		if year, ok := parseYear(text, true); ok && !isYear(year) {
			t.Errorf("%q is the year %d", text, year)
		}
		if p := parsePerson(text); !p.is(p) {
			t.Errorf("%q does not match itself", text)
		}
		if outcome, _ := parseRace(new(table.Text(text))); outcome == BlackWinner && !strings.ContainsAny(text, "aAbB") {
			t.Errorf("%q is Black", text)
		}
		if m, ok := classify(table.Column{Name: text}); ok && m.group == allRaces && m.universe == "" {
			t.Errorf("%q is a total of nothing", text)
		}
		if c, err := ParseColumn(text); err == nil && c.Header == "" {
			t.Errorf("%q names no column", text)
		}
	})
}

// FuzzRead gives one table each part in turn. It must be refused, or accounted
// for with sound values.
func FuzzRead(f *testing.F) {
	for _, text := range []string{three, counties, "code,candidate,race,votes / AL-1,A,Black,5", "draw,district,share / 1,1,.1 / x,1,.2", ".1,.3 / .25,.15",
		"geoid,lnnumber,cvap_est / 0101,1,40 / 0101,5,9 / 0101,10,1 / 0101,11,1", "geoid,cd / 01001,1 / 01003,1"} {
		for kind := range uint8(5) {
			f.Add([]byte(strings.ReplaceAll(text, " / ", "\n")), kind)
		}
	}
	f.Fuzz(func(t *testing.T, text []byte, kind uint8) {
		opts := Options{Stdin: bytes.NewReader(text), State: "AL"}
		*[]*[]string{&opts.Districts, &opts.Elections, &opts.Units, &opts.Plans, &opts.Ensembles}[kind%5] = []string{"-"}
		if kind%5 == 3 {
			opts.Units = []string{"../data/alabama-counties.csv"}
		}
		data, err := Read(context.Background(), opts)
		if err != nil {
			if strings.Contains(err.Error(), "internal error") {
				t.Error(err)
			}
			return
		}
		districts := data.History
		for _, plan := range data.Plans {
			districts = append(districts, plan.Districts...)
		}
		for _, d := range districts {
			if !(d.Share >= 0 && d.Share <= 1) || d.State == "" || d.Name == "" {
				t.Errorf("accepted %+v", d)
			}
		}
		for _, in := range data.Inputs {
			if in.RowsUsed < 0 || in.RowsRead == 0 {
				t.Errorf("the account is wrong: %+v", in)
			}
		}
	})
}
