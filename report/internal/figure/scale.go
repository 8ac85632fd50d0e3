package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize"
)

// FoundLabel is what a report calls the search's plan.
const FoundLabel = "Best map found"

// SampleLabel is what a report calls a sample. Maps that keep a plan's cores inherit whatever shaped it.
func SampleLabel(s *optimize.Sample) string {
	if s.NearPlan {
		return "Maps near the plan"
	}
	return "Race-blind maps"
}

var sampleGrey = color.NRGBA{0xb8, 0xb8, 0xb8, 0xff}

// Role is the kind of a row of the scale.
type Role int

// The roles, in the order in which they are drawn.
const (
	PlanRow Role = iota
	SampleRow
	FoundRow
	CeilingRow
)

// Row is one mark of the scale.
type Row struct {
	Role  Role
	Label string
	Value float64
	Range [2]float64 // of a sample
	Text  string     // the value, rounded as the report rounds it
}

// Scale places real plans and proven ceilings on one axis.
func (t Terms) Scale(place string, rows []Row) *Figure {
	const rowHeight, leastPad = 38, 0.05
	lo, hi := rows[0].Value, rows[0].Value
	for _, r := range rows {
		lo, hi = min(lo, r.Value), max(hi, r.Value)
		if r.Role == SampleRow {
			lo, hi = min(lo, r.Range[0]), max(hi, r.Range[1])
		}
	}
	// An axis that is only as wide as two close marks would make a gulf of their gap.
	const leastSpan = 0.25
	lo = min(lo, (1-leastSpan)*hi)
	pad := max((hi-lo)/8, leastPad)
	lo, hi = max(lo-pad, 0), hi+1.5*pad

	f := newFigure("How maps compare in "+place, t.expected(), "")
	f.setRows(lists.Map(rows, func(r Row) string { return r.Label }), rowHeight, lo, hi, plain)
	for i, r := range rows {
		const drop, half = 0.2, 0.15 // of a row: marks sit low, under their values
		y := -float64(i) - drop
		switch r.Role {
		case SampleRow:
			f.addBox(sampleGrey, xy{r.Range[0], y - half}, xy{r.Range[1], y + half})
			f.add(style{color: ink, line: 1.6}, xy{r.Value, y - half}, xy{r.Value, y + half})
		case PlanRow:
			f.add(planStyle(i), xy{r.Value, y})
			if i == 0 {
				f.add(style{color: blue}.withLine(0.8, 3, 3), xy{r.Value, y}, xy{r.Value, f.plot.Y.Min})
			}
		case FoundRow:
			f.add(foundStyle(), xy{r.Value, y})
		case CeilingRow:
			f.addRuledOut(xy{r.Value, y - half}, xy{hi, y + half}, (hi-lo)/40)
		}
		f.plot.Add(note{xy{r.Value, y}, r.Text})
	}
	return f
}

// addRuledOut draws a wall, and hatches what lies beyond it.
func (f *Figure) addRuledOut(low, high xy, spacing float64) {
	for x := low.x; x+spacing <= high.x; x += spacing {
		f.add(style{color: grey, line: 0.8}, xy{x, low.y}, xy{x + spacing, high.y})
	}
	f.add(style{color: ink, line: 3}, low, xy{low.x, high.y})
}

// Ranks draws box plots of the sample's ranked district shares, with the plans as dots.
func (t Terms) Ranks(st optimize.State) *Figure {
	all := planSeries(st.Plans, sharesOf)
	if st.Found != nil {
		all = append(all, series{FoundLabel, foundStyle(), sharesOf(st.Found.Plan)})
	}
	boxes := st.Sample.RankedShares
	most := max(0.5, boxes[len(boxes)-1].Middle[1])
	for _, s := range all {
		most = max(most, s.values[len(s.values)-1])
	}

	f := newFigure("District shares, rank by rank: "+PlaceName(st), rankLabel, t.Share)
	f.setX(0.5, float64(len(boxes))+0.5, whole)
	f.setY(min(most+0.04, 1), percent)
	f.key(SampleLabel(st.Sample), style{color: sampleGrey})
	f.add(style{color: grey}.withLine(0.8, 3, 3), xy{0.5, 0.5}, xy{f.plot.X.Max, 0.5})
	thickness := min(1, vg.Length(60)/vg.Length(len(boxes)))
	for i, box := range boxes {
		const half = 0.33
		x := float64(i + 1)
		f.add(style{color: grey, line: thickness}, xy{x, box.Middle[0]}, xy{x, box.Middle[1]})
		f.addBox(sampleGrey, xy{x - half, box.Quartiles[0]}, xy{x + half, box.Quartiles[1]})
		f.add(style{color: ink, line: thickness}, xy{x - half, box.Median}, xy{x + half, box.Median})
	}
	for k, s := range all {
		f.key(s.label, s.style)
		s.radius *= min(0.9, max(vg.Length(22)/vg.Length(len(boxes)), 0.3))
		// Dots of one rank stand side by side, so that none hides another.
		shift := 0.7 * ((float64(k)+0.5)/float64(len(all)) - 0.5)
		for i, share := range s.values[:min(len(s.values), len(boxes))] {
			f.add(s.style, xy{float64(i+1) + shift, share})
		}
	}
	return f
}

const rankLabel = "Districts, from lowest Black share to highest"
