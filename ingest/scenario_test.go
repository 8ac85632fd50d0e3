package ingest

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/ingest/district"
)

// scenario is some files, with what reading them must give.
type scenario struct {
	// files come in pairs: "kind name" and the content, in which " / " ends a line.
	// A content of "@folder/file" is that file of testdata/cases.
	files   []string
	columns []string
	where   []string
	opts    Options
	want    string // the summary, or "error: " and parts of the message with " … " between
	says    string // part of some warning or notice
	// ordered is set where the order of rows or columns is itself what the file says, or
	// where another column would tell apart rows that are otherwise the same.
	ordered bool
}

// read writes the files, changing each table by alter if that is not nil, and reads them.
func (c scenario) read(t *testing.T, alter func(rows [][]string) [][]string) (*Data, error) {
	t.Helper()
	dir, opts := t.TempDir(), c.opts
	for pair := range slices.Chunk(c.files, 2) {
		kind, name, _ := strings.Cut(pair[0], " ")
		text := []byte(strings.ReplaceAll(pair[1], " / ", "\n"))
		if fixture, ok := strings.CutPrefix(pair[1], "@"); ok {
			name, text = filepath.Base(fixture), must(os.ReadFile(filepath.Join("testdata/cases", fixture)))
		}
		path := filepath.Join(dir, cmp.Or(name, kind+".csv"))
		check(os.WriteFile(path, altered(text, alter), 0o666))
		list := map[Kind]*[]string{
			DistrictsFile: &opts.Districts, ElectionsFile: &opts.Elections, MembersFile: &opts.Members,
			UnitsFile: &opts.Units, PlanFile: &opts.Plans, EnsembleFile: &opts.Ensembles,
			district.ShapesFile: &opts.Shapes, district.GraphFile: &opts.Graphs,
			district.JoinFile: &opts.Joins, district.VotesFile: &opts.Votes, district.BlocksFile: &opts.Blocks,
		}[Kind(kind)]
		*list = append(slices.Clip(*list), path)
	}
	for _, text := range c.columns {
		opts.Columns = append(slices.Clip(opts.Columns), must(ParseColumn(text)))
	}
	for _, text := range c.where {
		opts.Where = append(slices.Clip(opts.Where), must(ParseFilter(text)))
	}
	data, err := Read(context.Background(), opts)
	if err != nil {
		err = fmt.Errorf("%s", strings.ReplaceAll(err.Error(), dir+string(filepath.Separator), ""))
	}
	return data, err
}

// altered leaves alone all but a regular table of comma-separated text with a header.
func altered(text []byte, alter func([][]string) [][]string) []byte {
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if alter == nil || err != nil || len(rows) < 2 || len(rows[0]) < 2 || bytes.ContainsAny(text[:1], "{[P") && !isText(text) {
		return text
	}
	isHeading := func(cell string) bool {
		return strings.ContainsAny(strings.ToLower(cell), "abcdefghijklmnopqrstuvwxyz")
	}
	if slices.ContainsFunc(rows[0], func(cell string) bool { return !isHeading(cell) }) {
		return text
	}
	var out bytes.Buffer
	check(csv.NewWriter(&out).WriteAll(alter(rows)))
	return out.Bytes()
}

func isText(text []byte) bool { return text[0] == 'P' && text[1] != 'K' }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(err error) { must(0, err) }

// summarise writes districts as "2022 AL-1 0.25 B", where B is a Black winner and o another.
func summarise(data *Data) string {
	var parts []string
	districts := func(list []District) {
		for _, d := range list {
			text := strings.TrimSpace(fmt.Sprintf("%s %.6g %s", &d, d.Share, []string{"", "o", "B"}[d.Outcome]))
			if d.Votes != nil {
				text += fmt.Sprintf(" %vD %vR", d.Votes.Dem, d.Votes.Rep)
			}
			parts = append(parts, text)
		}
	}
	if !data.Example {
		districts(data.History)
	}
	for _, w := range data.Winners {
		parts = append(parts, fmt.Sprintf("%s: %s", &District{Year: w.Year, State: w.State, Name: w.District}, w.Candidate))
	}
	for _, u := range data.Units {
		parts = append(parts, fmt.Sprintf("%s %d units %.10g/%.10g/%.10g", u.State, u.Count, u.Population, u.VAP, u.BVAP))
		if u.Graph != nil {
			parts = append(parts, "edges "+pairs(u, u.Graph.Edges))
		}
		if u.Graph != nil && len(u.Graph.Joined) > 0 {
			parts = append(parts, "joined "+pairs(u, u.Graph.Joined))
		}
	}
	for _, p := range data.Plans {
		parts = append(parts, p.Name)
		districts(p.Districts)
	}
	for _, e := range data.Ensembles {
		parts = append(parts, fmt.Sprint(e.State, " ", sharesOf(e)))
	}
	return strings.Join(parts, ", ")
}

func pairs(u Units, edges [][2]int32) string {
	var list []string
	for _, e := range edges {
		a, b := u.IDs.At(int(e[0])), u.IDs.At(int(e[1]))
		list = append(list, min(a, b)+"-"+max(a, b))
	}
	slices.Sort(list)
	return strings.Join(list, " ")
}

func sharesOf(e Ensemble) [][]float64 {
	shares := make([][]float64, e.Plans)
	check(e.Each(func(plan int, share float64) { shares[plan] = append(shares[plan], share) }))
	return shares
}

// inAnyOrder is the summary with all that follows the order of the rows sorted, and more of each result.
func inAnyOrder(data *Data, err error) string {
	if err != nil {
		return "refused"
	}
	sorted := *data
	sorted.Ensembles = nil
	sorted.Plans = slices.SortedFunc(slices.Values(data.Plans), func(a, b Plan) int { return strings.Compare(a.Name, b.Name) })
	text := summarise(&sorted) + data.Basis.String()
	for _, p := range sorted.Plans {
		text += p.Basis.String()
		for _, d := range p.Districts {
			hispanic, _ := d.Covariate(Hispanic)
			text += fmt.Sprintf(" %.9g %.9g %.9g", d.Population, d.VAP, hispanic)
		}
	}
	for _, u := range data.Units {
		var ids []string
		for i := range u.IDs.Len() {
			ids = append(ids, u.IDs.At(i))
		}
		text += fmt.Sprint(u.Basis, slices.Sorted(slices.Values(ids)), u.Votes != nil, u.HVAP != nil)
	}
	for _, e := range data.Ensembles {
		shares := sharesOf(e)
		for _, plan := range shares {
			slices.Sort(plan)
		}
		slices.SortFunc(shares, slices.Compare)
		text += fmt.Sprint(shares)
	}
	return text
}

// alterations change nothing that a table says.
func alterations(r *rand.Rand) map[string]func(rows [][]string) [][]string {
	withColumn := func(heading string, cell func(row int) string) func([][]string) [][]string {
		return func(rows [][]string) [][]string {
			at := r.IntN(len(rows[0]) + 1)
			for i := range rows {
				text := heading
				if i > 0 {
					text = cell(i)
				}
				rows[i] = slices.Insert(rows[i], at, text)
			}
			return rows
		}
	}
	return map[string]func([][]string) [][]string{
		"rows reversed": func(rows [][]string) [][]string { slices.Reverse(rows[1:]); return rows },
		"rows shuffled": func(rows [][]string) [][]string {
			r.Shuffle(len(rows)-1, func(i, j int) { rows[i+1], rows[j+1] = rows[j+1], rows[i+1] })
			return rows
		},
		"columns reversed": func(rows [][]string) [][]string {
			for _, row := range rows {
				slices.Reverse(row)
			}
			return rows
		},
		"columns shuffled": func(rows [][]string) [][]string {
			r.Shuffle(len(rows[0]), func(i, j int) {
				for _, row := range rows {
					row[i], row[j] = row[j], row[i]
				}
			})
			return rows
		},
		"a constant column": withColumn("checked by", func(int) string { return "the clerk" }),
		"a column of notes": withColumn("remarks", func(row int) string { return fmt.Sprintf("see page %d", row) }),
		"a column of sizes": withColumn("acres", func(row int) string { return fmt.Sprint(1000 + 37*row) }),
	}
}

// runScenarios checks each, and that no alteration of its tables changes the result.
func runScenarios(t *testing.T, scenarios map[string]scenario) {
	for name, c := range scenarios {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data, err := c.read(t, nil)
			c.check(t, data, err)
			c.followAdvice(t, err)
			if c.ordered {
				return
			}
			seed := fnv.New64()
			must(seed.Write([]byte(name)))
			want := inAnyOrder(data, err)
			for how := range alterations(nil) {
				again, err := c.read(t, alterations(rand.New(rand.NewPCG(seed.Sum64(), 1)))[how])
				if got := inAnyOrder(again, err); got != want {
					t.Errorf("with %s (%v):\ngot  %s\nwant %s", how, err, got, want)
				}
			}
		})
	}
}

func (c scenario) check(t *testing.T, data *Data, err error) {
	t.Helper()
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
	}
	checkAccounts(t, data)
	if !strings.Contains(said, c.says) {
		t.Errorf("said %s\nwant %s", said, c.says)
	}
}

// checkAccounts holds the readers' own counts of the rows that they used and left out to the number that were read.
func checkAccounts(t *testing.T, data *Data) {
	t.Helper()
	for _, in := range data.Inputs {
		left := 0
		for _, l := range in.LeftOut {
			left += l.Rows
		}
		if in.RowsRead != in.RowsUsed+left || left != in.RowsLeftOut || len(in.SHA256) != 64 {
			t.Errorf("the account is wrong: %+v", in)
		}
	}
}
