package figure

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/seatbound/seatbound/internal/words"
)

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	ink       = color.NRGBA{0x1a, 0x1a, 0x1a, 0xff}
	grey      = color.NRGBA{0x66, 0x66, 0x66, 0xff}
	faint     = color.NRGBA{0xe4, 0xe4, 0xe4, 0xff}
	blue      = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	vermilion = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	green     = color.NRGBA{0x00, 0x9e, 0x73, 0xff}
	purple    = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
	sky       = color.NRGBA{0x56, 0xb4, 0xe9, 0xff}
)

// MaxPlans is how many plans a chart can tell apart.
const MaxPlans = 4

// style is how a series looks. It has a mark if glyph is set, a line if line
// is, and is otherwise a filled area.
type style struct {
	color  color.NRGBA
	glyph  draw.GlyphDrawer
	radius vg.Length
	line   vg.Length
	dashes []vg.Length
}

func planStyle(i int) style {
	return [MaxPlans]style{
		{color: blue, glyph: draw.CircleGlyph{}, radius: 3.5},
		{color: green, glyph: draw.BoxGlyph{}, radius: 3.8},
		{color: purple, glyph: diamond{}, radius: 4.6},
		{color: sky, glyph: outline{{-.8, -.8}, {.8, -.8}, {.8, .8}, {-.8, .8}, {-.8, -.8}, {.8, -.8}}, radius: 3.8},
	}[i%MaxPlans]
}

func ceilingStyle() style { return style{color: vermilion, glyph: draw.PyramidGlyph{}, radius: 4.8} }

func unitStyle() style {
	return style{color: ink, glyph: outline{{0, -1}, {.9, .6}, {-.9, .6}, {0, -1}, {.9, .6}}, radius: 4.2}
}

func referenceStyle() style {
	return style{color: grey, glyph: outline{{-1, -1}, {1, 1}, {0, 0}, {-1, 1}, {1, -1}}, radius: 3}
}

// outline is a mark traced through points. plot's own open marks are too faint to print.
type outline []xy

func (o outline) at(radius vg.Length, centre vg.Point) []vg.Point {
	points := make([]vg.Point, len(o))
	for i, p := range o {
		points[i] = centre.Add(vg.Point{X: radius * vg.Length(p.x), Y: radius * vg.Length(p.y)})
	}
	return points
}

func (o outline) DrawGlyph(c *draw.Canvas, s draw.GlyphStyle, at vg.Point) {
	c.StrokeLines(draw.LineStyle{Color: s.Color, Width: 1.4}, o.at(s.Radius, at))
}

type diamond struct{}

func (diamond) DrawGlyph(c *draw.Canvas, s draw.GlyphStyle, at vg.Point) {
	c.FillPolygon(s.Color, outline{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}.at(s.Radius, at))
}

func (s style) withLine(width vg.Length, dashes ...vg.Length) style {
	s.line, s.dashes = width, dashes
	return s
}

func (s style) faded(alpha uint8) style {
	s.color.A = alpha
	return s
}

func (s style) mark(c draw.Canvas, at vg.Point) {
	if s.glyph != nil {
		s.glyph.DrawGlyph(&c, draw.GlyphStyle{Color: s.color, Radius: s.radius}, at)
	}
}

func (s style) render(c draw.Canvas, points []vg.Point) {
	if s.line > 0 && len(points) > 1 {
		c.StrokeLines(draw.LineStyle{Color: s.color, Width: s.line, Dashes: s.dashes}, points)
	} else if s.line == 0 && s.glyph == nil {
		c.FillPolygon(s.color, points)
	}
	c.SetColor(s.color)
	for _, at := range points {
		s.mark(c, at)
	}
}

// sample draws the style in a legend.
func (s style) sample(c draw.Canvas, at vg.Point) {
	if s.line > 0 {
		style{color: s.color, line: s.line, dashes: s.dashes}.render(c, []vg.Point{{X: at.X - 8, Y: at.Y}, {X: at.X + 8, Y: at.Y}})
	} else if s.glyph == nil {
		s.render(c, []vg.Point{{X: at.X - 6, Y: at.Y - 5}, {X: at.X + 6, Y: at.Y - 5}, {X: at.X + 6, Y: at.Y + 5}, {X: at.X - 6, Y: at.Y + 5}})
	}
	c.SetColor(s.color)
	s.mark(c, at)
}

type xy struct{ x, y float64 }

// layer is a series as a plot.Plotter.
type layer struct {
	style
	points []xy
}

func (l layer) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	points := make([]vg.Point, len(l.points))
	for i, point := range l.points {
		points[i] = vg.Point{X: toX(point.x), Y: toY(point.y)}
	}
	l.render(c, points)
}

func (f *Figure) add(s style, points ...xy) { f.plot.Add(layer{s, points}) }

func (f *Figure) addBar(ink color.NRGBA, from, to, height float64) {
	f.add(style{color: ink}, xy{from, 0}, xy{to, 0}, xy{to, height}, xy{from, height})
}

type scale int

const (
	plain scale = iota
	whole
	percent
)

// setX fixes the horizontal range.
func (f *Figure) setX(lo, hi float64, kind scale) []plot.Tick {
	return setAxis(&f.plot.X, lo, hi, kind)
}

// setY fixes the vertical range and rules a faint line at each tick. Call setX first.
func (f *Figure) setY(hi float64, kind scale) {
	for _, tick := range setAxis(&f.plot.Y, 0, hi, kind) {
		f.add(style{color: faint, line: 0.6}, xy{f.plot.X.Min, tick.Value}, xy{f.plot.X.Max, tick.Value})
	}
}

func setAxis(axis *plot.Axis, lo, hi float64, kind scale) []plot.Tick {
	hi = max(hi, lo+0.01)
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/7)))
	for _, factor := range []float64{2, 2.5, 2} { // to 2, 5 and 10 times a power of ten
		if (hi-lo)/step > 7 {
			step *= factor
		}
	}
	if kind == whole {
		step = max(step, 1)
	}
	var ticks plot.ConstantTicks
	for i := math.Ceil(lo/step - 1e-9); i*step <= hi+1e-9*step; i++ {
		value := i*step + 0
		label := strconv.FormatFloat(value, 'f', max(int(-math.Floor(math.Log10(step)+1e-9)), 0), 64)
		if kind == percent {
			label = words.Percent(value)
		} else if step >= 1 {
			label = words.Number(value)
		}
		ticks = append(ticks, plot.Tick{Value: min(max(value, lo), hi), Label: label})
	}
	axis.Min, axis.Max, axis.Tick.Marker = lo, hi, ticks
	return ticks
}

// setRows makes the vertical axis a list, read from the top; row i is at y = −i.
func (f *Figure) setRows(labels []string, rowHeight vg.Length, xMax float64, kind scale) {
	var ticks plot.ConstantTicks
	for i, label := range labels {
		ticks = append(ticks, plot.Tick{Value: -float64(i), Label: fit(label, 135)})
	}
	y := &f.plot.Y
	y.Min, y.Max, y.Tick.Marker, y.Tick.Length, y.Width, y.Padding = 0.5-float64(len(labels)), 0.5, ticks, 0, 0, 10
	y.Color = color.NRGBA{}
	f.height = max(rowHeight*vg.Length(len(labels)), 70) + 44
	for _, tick := range f.setX(0, xMax, kind) {
		f.add(style{color: faint, line: 0.6}, xy{tick.Value, y.Min}, xy{tick.Value, y.Max})
	}
	for i := range labels {
		f.add(style{color: faint, line: 0.6}, xy{0, 0.5 - float64(i)}, xy{xMax, 0.5 - float64(i)})
	}
}

// addEstimate marks a value, if there is one, on a bar for its interval, if it has one.
func (f *Figure) addEstimate(s style, y float64, value *float64, interval *[2]float64) {
	if interval != nil {
		f.add(style{color: s.color, line: 1.6}, xy{interval[0], y}, xy{interval[1], y})
	}
	if value != nil {
		f.add(s, xy{*value, y})
	}
}
