package figure

import (
	"cmp"
	"context"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

const (
	// Above this many units, their borders would hide their shades.
	maxBorderedUnits = 400
	// pointsPerUnit is about how many points a unit keeps, however small it is drawn.
	pointsPerUnit = 8
)

// District is what a map says of one district.
type District struct {
	Name    string
	Chance  float64
	Tooltip string
}

// Units maps each unit's Black share. If the borders would take more than
// maxPoints points, the units are drawn as pixels.
func (a *Atlas) Units(
	ctx context.Context, title string, t Terms, units []district.Unit, maxPoints int,
) (*Figure, error) {
	s := &sheet{views: a.views, ramp: shareRamp(), keyTitle: t.Share}
	classes := make([]int, len(units))
	for u, unit := range units {
		classes[u] = unshaded
		if unit.VAP > 0 {
			classes[u] = classOf(unit.BVAP / unit.VAP)
		}
	}
	if len(units)*pointsPerUnit <= maxPoints {
		placed, err := a.inViews(ctx, a.shapes)
		if err != nil {
			return nil, err
		}
		if countPoints(placed) <= maxPoints {
			s.addClasses(placed, classes)
		}
	}
	if s.areas == nil {
		for _, v := range a.views {
			s.rasters = append(s.rasters, rasterise(v, a.shapes, classes, s.ramp))
		}
	}
	outline, err := a.inViews(ctx, a.outline)
	if err != nil {
		return nil, err
	}
	s.areas = append(s.areas, area{shape: gather(outline, 0), border: ink, line: 0.6})
	return s.figure(title), nil
}

func countPoints(placed [][]geometry.Shape) int {
	polygons := slices.Concat(slices.Concat(placed...)...)
	return lists.Sum(slices.Concat(polygons...), func(ring geometry.Ring) int { return len(ring) })
}

// gather returns one shape's parts from all the views.
func gather(placed [][]geometry.Shape, i int) geometry.Shape {
	return lists.FlatMap(placed, func(shapes []geometry.Shape) geometry.Shape { return shapes[i] })
}

// addClasses draws all the units of one shade as one area.
func (s *sheet) addClasses(placed [][]geometry.Shape, classes []int) {
	for class, shade := range s.ramp {
		// A border in the area's own shade hides the seams between units.
		a := area{fill: shade, border: shade, line: 0.2}
		if len(classes) <= maxBorderedUnits {
			a.border, a.line = grey, 0.3
		}
		units := lists.Places(len(classes), func(u int) bool { return classes[u] == class })
		a.shape = lists.FlatMap(units, func(u int) geometry.Shape { return gather(placed, u) })
		s.areas = append(s.areas, a)
	}
}

// Plan maps the districts of one of the atlas's plans, shaded by chance. It also
// returns how many districts had no room for their numbers.
func (a *Atlas) Plan(
	ctx context.Context, title string, t Terms, plan int, districts []District,
) (f *Figure, unnumbered int, err error) {
	s := &sheet{views: a.views, ramp: chanceRamp(), keyTitle: t.Chance}
	placed, err := a.inViews(ctx, a.plans[plan])
	if err != nil {
		return nil, 0, err
	}
	// Dark districts are drawn last, with white borders, which show between them.
	const firstDark = 6
	var dark []area
	for d, district := range districts {
		class := classOf(district.Chance)
		a := area{gather(placed, d), s.ramp[class], ink, 0.6, district.Tooltip}
		if class < firstDark {
			s.areas = append(s.areas, a)
		} else {
			a.border = white
			dark = append(dark, a)
		}
	}
	s.areas = append(s.areas, dark...)
	unnumbered = s.number(placed, districts)
	return s.figure(title), unnumbered, nil
}

// number labels each district wherever it has room and, failing that, in the view
// where it has most. No label covers another.
func (s *sheet) number(placed [][]geometry.Shape, districts []District) (unnumbered int) {
	const manyDistricts, longestName = 20, 6
	size := vg.Length(11)
	if len(districts) > manyDistricts {
		size = 8
	}
	type choice struct {
		district int
		spots    []geometry.Spot
	}
	var choices []choice
	for _, shapes := range placed {
		for d, shape := range shapes {
			if spots := geometry.Spots(shape); spots != nil {
				choices = append(choices, choice{d, spots})
			}
		}
	}
	slices.SortStableFunc(choices, func(p, q choice) int {
		return cmp.Compare(q.spots[0].Clearance, p.spots[0].Clearance)
	})
	s.letterInsets()
	numbered := make([]bool, len(districts))
	// Districts with no number yet go first, so that a repeat never crowds one out.
	var repeats []choice
	put := func(c choice, leastClearance float64) bool {
		name := words.Clip(words.Printable(districts[c.district].Name), longestName)
		for _, spot := range c.spots {
			l := label{text: name, at: spot.At, size: size}
			if spot.Clearance >= leastClearance && s.hasRoom(l) {
				s.labels = append(s.labels, l)
				return true
			}
		}
		return false
	}
	for _, c := range choices {
		if numbered[c.district] {
			repeats = append(repeats, c)
		} else {
			numbered[c.district] = put(c, 0)
		}
	}
	for _, c := range repeats {
		put(c, 0.6*float64(size))
	}
	return lists.Count(numbered, func(done bool) bool { return !done })
}

// A ramp has ten shades of one hue, each darker than the last, so that it reads
// the same in grey and with any colour vision. White is for what has no value.
const (
	shades   = 10
	unshaded = shades
)

type ramp [shades + 1]color.NRGBA

func classOf(share float64) int { return min(max(int(share*shades), 0), shades-1) }

func chanceRamp() ramp {
	return blend(color.NRGBA{0xee, 0xf4, 0xfa, 0xff}, color.NRGBA{0x62, 0xa5, 0xd2, 0xff},
		color.NRGBA{0x12, 0x4c, 0x94, 0xff})
}

func shareRamp() ramp {
	return blend(color.NRGBA{0xf1, 0xea, 0xf5, 0xff}, color.NRGBA{0x9a, 0x7c, 0xc0, 0xff},
		color.NRGBA{0x3b, 0x0a, 0x6b, 0xff})
}

func blend(light, middle, dark color.NRGBA) ramp {
	r := ramp{unshaded: white}
	for i := range shades {
		from, to, t := light, middle, 2*float64(i)/(shades-1)
		if t > 1 {
			from, to, t = middle, dark, t-1
		}
		mix := func(a, b uint8) uint8 { return uint8(float64(a)*(1-t) + float64(b)*t + 0.5) }
		r[i] = color.NRGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 0xff}
	}
	return r
}
