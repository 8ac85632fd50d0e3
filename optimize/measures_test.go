package optimize

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
)

func TestMeasures(t *testing.T) {
	data := dataOf(grid(4, 4), drawn("1111 1111 2222 2222"), drawn("1122 1122 1112 2122"), drawn("1122 1122 1122 .122"))
	data.Plans[1].Label = "Court's plan"
	s := must(solve(data, authors(), nil))
	st := s.States[0]
	if want := (Graph{Units: 16, Edges: 24, Joined: [][2]string{}, Pieces: 1}); !reflect.DeepEqual(*st.Graph, want) {
		t.Errorf("the graph is %+v", st.Graph)
	}
	for i, want := range []struct {
		cutEdges, countySplits int
		contiguous             bool
	}{{4, 2, true}, {8, 2, false}, {4, 0, true}} {
		p := st.Plans[i]
		if *p.CutEdges != want.cutEdges || *p.CountySplits != want.countySplits || *p.Contiguous != want.contiguous {
			t.Errorf("plan %s has %d cut edges and %d splits, and is contiguous: %v",
				p.Name, *p.CutEdges, *p.CountySplits, *p.Contiguous)
		}
	}
	near(t, "Polsby-Popper", *st.Plans[0].PolsbyPopper, 4*math.Pi*8/144, 1e-12)
	near(t, "Reock", *st.Plans[0].Districts[1].Reock, 8/(5*math.Pi), 1e-12)
	broken := st.Plans[1]
	if !reflect.DeepEqual(broken.Strays, []Stray{{"2", 1, 100, []string{"a3"}}}) || broken.Districts[1].Pieces != 2 {
		t.Errorf("the strays are %+v", broken.Strays)
	}
	wantWarning(t, s, `the plan "2" is not contiguous in district 2`, true)
	wantWarning(t, s, "Cut off from the rest: a3.", true)
}

func TestMeasuresNeedTheirData(t *testing.T) {
	units := grid(4, 4)
	units.Graph, units.Shapes, units.Counties = nil, nil, nil
	st := must(solve(dataOf(units, drawn("1111 1111 2222 2222")), authors(), nil)).States[0]
	if st.Graph != nil || !reflect.DeepEqual(st.Plans[0].Measures, Measures{Core: new(1.0)}) || st.Plans[0].DemocraticLeaning != nil {
		t.Errorf("got %+v and %+v", st.Graph, st.Plans[0])
	}
}

func TestWhatCannotBeDrawnIsRefused(t *testing.T) {
	island := func(u *district.Units) {
		u.Graph.Edges = slices.DeleteFunc(u.Graph.Edges, func(e [2]int32) bool { return e[1] == 15 })
	}
	noGraph := func(u *district.Units) { u.Graph = nil }
	noCounties := func(u *district.Units) { u.Counties = nil }
	crowded := func(u *district.Units) { u.List[5].Population = 2500 }
	for want, change := range map[string]func(*district.Units){
		"in 2 pieces with no neighbours between them":                 island,
		"Cut off from the rest: d3. Give ingest --join":               island,
		"run `seatbound ingest` again, with --shapes or --graph":      noGraph,
		"need each unit's county":                                     noCounties,
		"the unit b1 has 2,500 people, and a district may have 2,010": crowded,
		"or a --tolerance of at least 25%":                            crowded,
	} {
		for _, search := range []bool{false, true} {
			units := grid(4, 4)
			change(units)
			_, err := solve(dataOf(units), authors(), func(o *Options) {
				o.Seats, o.MaxCountySplits, o.Search, o.Sample.Plans = 2, new(9), search, 10*lists.OneIf(!search)
			})
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}

	units := grid(4, 4)
	island(units)
	data := dataOf(units, drawn("1111 1111 2222 2222"))
	st := must(solve(data, authors(), func(o *Options) { o.MaxCutEdges = new(4) })).States[0]
	if st.Graph.Pieces != 2 || *st.Plans[0].Contiguous || st.CompactCeiling == nil {
		t.Errorf("a graph in pieces is not scored: %+v", st)
	}
}
