package report

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/optimize"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// render runs the example, changed by edit, and checks what must hold of any report.
func render(t *testing.T, edit func(*Input, *optimize.Options)) map[string]string {
	t.Helper()
	ctx, opts := context.Background(), optimize.DefaultOptions()
	in := Input{Data: must(ingest.Read(ctx, ingest.Options{}))}
	in.Model = must(calibrate.Fit(ctx, in.Data, calibrate.Options{}))
	edit(&in, &opts)
	in.Solution = must(optimize.Solve(ctx, in.Data, in.Model, opts))
	return renderInput(t, in)
}

func renderInput(t *testing.T, in Input) map[string]string {
	t.Helper()
	ctx := t.Context()
	var terminal strings.Builder
	must(0, WriteTable(&terminal, in.Solution))
	files := map[string]string{"terminal": terminal.String()}
	for _, f := range must(Render(ctx, in)) {
		if files[f.Name] != "" {
			t.Errorf("two files are named %s", f.Name)
		}
		files[f.Name] = string(f.Data)
		switch ext := path.Ext(f.Name); {
		case !bytes.Contains(f.Data, []byte("format_version")):
			t.Errorf("%s has no format_version", f.Name)
		case ext == ".png":
			must(png.Decode(bytes.NewReader(f.Data)))
		case ext == ".svg":
			must(0, xml.Unmarshal(f.Data, new(struct{})))
			fallthrough
		case ext == ".md":
			if bad := regexp.MustCompile(`NaN|[+-]Inf|%!|0xc000`).Find(f.Data); bad != nil {
				t.Errorf("%s has %s", f.Name, bad)
			}
		}
	}
	for _, link := range regexp.MustCompile(`\]\((figures/.*?)\)`).FindAllStringSubmatch(files["report.md"], -1) {
		if files[link[1]] == "" {
			t.Errorf("report.md shows %s, which is not there", link[1])
		}
	}
	return files
}

func says(t *testing.T, files map[string]string, texts ...string) {
	t.Helper()
	for _, name := range []string{"report.md", "report.html"} {
		for _, text := range texts {
			if !strings.Contains(files[name], text) {
				t.Errorf("%s does not say %q", name, text)
			}
		}
	}
}

func fitWith(in *Input, covariate string) *calibrate.Model {
	return must(calibrate.Fit(context.Background(), in.Data, calibrate.Options{Covariates: []string{covariate}}))
}

func TestFindings(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		edit func(*Input, *optimize.Options)
		says []string
	}{
		"the nation": {func(*Input, *optimize.Options) {},
			[]string{"expect 58 Black representatives in 435 seats (95% interval 48 to 69)",
				"The ceiling is about 100 (88 to 111)", "The other 40 states",
				"about 57% under", "not a map"}},
		"one state": {func(_ *Input, o *optimize.Options) { o.States = []string{"AL"} },
			[]string{
				"Alabama can expect 1.2 Black representatives in 7 seats",
				"better record in the Deep South. The main curve gives 2.2 (1.8 to 2.5).",
				"expects 14.8 Black winners"}},
		"one seat": {func(_ *Input, o *optimize.Options) {
			o.States, o.Bounds = []string{"WY"}, "observed"
		}, []string{"expect 0.01 Black representatives in 1 seat"}},
		"no plan": {func(_ *Input, o *optimize.Options) {
			o.States, o.Seats = []string{"GA"}, 180
		}, []string{"the main curve gives 100", "180 equal districts"}},
		"some infeasible": {func(_ *Input, o *optimize.Options) { o.Min = 0.3 },
			[]string{"can be met in only 4 of the 50 states", "No shares within the bounds fit"}},
		"no covariance": {func(in *Input, o *optimize.Options) {
			in.Model, o.States = calibrate.Published()[0], []string{"AL"}
		},
			[]string{"expect 1.45 Black representatives in 7 seats.", "No intervals are shown"}},
		"a state's own curve": {func(in *Input, o *optimize.Options) {
			in.Model, o.States = fitWith(in, "deep-south"), []string{"AL"}
		},
			[]string{"at a share of 40% the chance is 39%", "about 59% under this report", "at average covariates"}},
		"states' curves differ": {func(in *Input, o *optimize.Options) {
			in.Model, o.States = fitWith(in, "hispanic"), []string{"AL", "TX"}
		},
			[]string{"prove no ceiling for these states", "at average covariates (each state has its own)",
				"Won in 2022"}},
		"opportunity": {func(in *Input, o *optimize.Options) {
			in.Model, o.States = calibrate.Published()[3], []string{"AL"}
		},
			[]string{"opportunity districts in 7 seats", "It does not predict the winner"}},
		"out of bounds": {func(_ *Input, o *optimize.Options) {
			o.States, o.Max = []string{"AL"}, 0.31
		}, []string{"the plan has 1 district outside those bounds"}},
		"restricted": {func(_ *Input, o *optimize.Options) {
			o.States, o.Restrictions.Keep = []string{"AL"}, []string{"7"}
		},
			[]string{"shares exist that give 3.11, and none give more than 3.12"}},
		"a flat curve": {func(in *Input, o *optimize.Options) {
			in.Model, o.States = must(calibrate.NewModel("logit", 0, 900)), []string{"AL", "GA"}
		},
			[]string{"expect 0.00 Black"}},
	} {
		t.Run(name, func(t *testing.T) { says(t, render(t, c.edit), c.says...) })
	}
}

func TestUsersTextStaysText(t *testing.T) {
	names := []string{"=1+1", "<script>alert(1)</script>", "a|b *c* [d](e) `f` $g$\n# h", "../../x\x1b[31m\u202e"}
	files := render(t, func(in *Input, _ *optimize.Options) {
		for _, name := range names {
			in.Data.Plans = append(in.Data.Plans, ingest.Plan{Name: name,
				Districts: []ingest.District{{State: "AL", Name: name, Share: 0.3}}})
		}
		in.Data.Warnings, in.Data.Inputs[0].Path, in.Command = names, names[1], []string{"seatbound", "```"}
	})
	for name, text := range files {
		if strings.Contains(name, "..") {
			t.Errorf("a file is named %s", name)
		}
		if ext := path.Ext(name); slices.Contains([]string{".html", ".md", ".svg"}, ext) &&
			strings.Contains(text, "<script") ||
			slices.Contains([]string{".html", ".md", ".svg", ""}, ext) && strings.ContainsAny(text, "\x1b\u202e") {
			t.Errorf("%s has live markup or a control character", name)
		}
	}
	if md := files["report.md"]; !strings.Contains(md, "a\\|b \\*c\\* \\[d\\](e) \\`f\\` \\$g\\$ \\# h") ||
		!strings.Contains(md, "````sh\n") {
		t.Errorf("report.md is not escaped:\n%.900s", md)
	}
	for _, name := range []string{"seats", "district-scores"} {
		rows := must(csv.NewReader(strings.NewReader(files[name+".csv"])).ReadAll())
		if rows[1][1] != "'=1+1" || rows[3][1] != names[2] {
			t.Errorf("%s.csv has the plans %q and %q", name, rows[1][1], rows[3][1])
		}
		if rows := parquetRows(files[name+".parquet"]); rows[1][1] != "=1+1" {
			t.Errorf("%s.parquet has the plan %q", name, rows[1][1])
		}
	}
}

func parquetRows(data string) [][]string {
	r := must(table.Open(context.Background(), "-", table.Options{Stdin: strings.NewReader(data)}))
	defer r.Close()
	rows := [][]string{nil}
	for _, c := range r.Columns() {
		rows[0] = append(rows[0], c.Name)
	}
	for {
		row, err := r.Read()
		if errors.Is(err, io.EOF) {
			return rows
		}
		var texts []string
		for _, cell := range must(row, err) {
			texts = append(texts, cell.String())
		}
		rows = append(rows, texts)
	}
}

func TestCSVAndParquetAgreeAtFullPrecision(t *testing.T) {
	files := render(t, func(_ *Input, o *optimize.Options) { o.Min = 0.1 })
	for name, n := range map[string]int{"seats": 50, "district-scores": 435} {
		rows := must(csv.NewReader(strings.NewReader(files[name+".csv"])).ReadAll())
		if len(rows) != n+1 || !slices.EqualFunc(rows, parquetRows(files[name+".parquet"]), slices.Equal) {
			t.Errorf("%s: the %d rows of the CSV differ from the Parquet", name, len(rows)-1)
		}
	}
	if !regexp.MustCompile(`^state,plan,seats,share,expected,ceiling,.*\nAK,enacted,1,0\.04\d{12,},0\.01\d{12,},,.*` +
		`\nAL,enacted,7,0\.2589\d+,2\.192519\d+,2\.\d{12,}`).MatchString(files["seats.csv"]) {
		t.Errorf("seats.csv begins %.700s", files["seats.csv"])
	}
}

func TestDigitsFollowTheInterval(t *testing.T) {
	for want, i := range map[string]*optimize.Interval{"58": {48, 69}, "57.7": {57.3, 58.1}, "57.74": nil} {
		if got := justified(2, i).number(57.744); got != want {
			t.Errorf("with %v: %s, want %s", i, got, want)
		}
	}
	if got := digits(1).bound(new(2.2015)); got != "2.21" {
		t.Errorf("a bound of 2.2015 is %s", got)
	}
	if got := digits(1).number(-0.01); got != "0.0" {
		t.Errorf("a rounded zero is %s", got)
	}
}

func TestAChartDoesNotGrowWithEveryPlan(t *testing.T) {
	t.Parallel()
	files := render(t, func(in *Input, o *optimize.Options) {
		o.Draws = 0
		for i := range 3 * mostCharted {
			districts := []ingest.District{{State: "AL", Name: "1", Share: 0.1}, {State: "AL", Name: "2", Share: 0.4}}
			in.Data.Plans = append(in.Data.Plans, ingest.Plan{Name: fmt.Sprint("p", i+1), Districts: districts})
		}
	})
	says(t, files, "Only the first 50 plans are shown")
	if chart := files["figures/seats.svg"]; !strings.Contains(chart, "p50") || strings.Contains(chart, "p51") {
		t.Error("the chart does not end at the 50th plan")
	}
}
