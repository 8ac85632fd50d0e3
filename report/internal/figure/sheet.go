package figure

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/words"
)

// keyHeight is the room, in points, for the key above a map.
const keyHeight = 44

var white = color.NRGBA{0xff, 0xff, 0xff, 0xff}

// sheet is a map, laid out in points from its lower left corner.
type sheet struct {
	views    []view
	ramp     ramp
	keyTitle string
	// keyMarks stand at every second shade. They are percents if there are none.
	keyMarks []string

	rasters []*image.Paletted // one for each view, or none; under the areas
	areas   []area
	labels  []label
}

// area is a shape on the page. A zero fill leaves it clear.
type area struct {
	shape        geometry.Shape
	fill, border color.NRGBA
	line         vg.Length
	tooltip      string
}

// label is a district's number, or an inset's letter.
type label struct {
	text   string
	at     geometry.Point
	size   vg.Length
	letter bool
	bare   bool // it has no backing
}

func (l label) box() geometry.Box {
	up := 1.15 * float64(l.size)
	across := max(float64(textStyle(l.size, ink).Width(l.text)+l.size/4), 0.9*up)
	return boxAt(l.at[0]-across/2, l.at[1]-up/2, across, up)
}

func (s *sheet) hasRoom(l label) bool {
	const spacing = 1
	box := l.box().Grow(spacing)
	return !slices.ContainsFunc(s.labels, func(other label) bool { return other.box().Meets(box) })
}

// marked is the part of the whole map that an inset enlarges.
func (s *sheet) marked(inset view) geometry.Box {
	whole := s.views[0]
	box := geometry.Box{Min: whole.place(inset.window.Min), Max: whole.place(inset.window.Max)}
	for axis := range 2 {
		box.Min[axis] = max(box.Min[axis], whole.frame.Min[axis])
		box.Max[axis] = min(box.Max[axis], whole.frame.Max[axis])
	}
	return box
}

// letterInsets names each inset in its corner, and at a corner of its mark.
func (s *sheet) letterInsets() {
	const size, inward = 10, 5.5
	for i, v := range s.views[1:] {
		l := label{text: string(rune('A' + i)), size: size, letter: true}
		l.at = geometry.Point{v.frame.Min[0] + inward, v.frame.Max[1] - inward}
		s.labels = append(s.labels, l)
		m := s.marked(v).Grow(inward)
		for _, at := range []geometry.Point{
			{m.Min[0] + 2*inward, m.Max[1]}, {m.Max[0], m.Max[1] - 2*inward},
			{m.Max[0] - 2*inward, m.Min[1]}, {m.Min[0], m.Min[1] + 2*inward},
		} {
			l.at = at
			belowKey := at[1] < s.views[0].frame.Max[1]
			if belowKey && s.hasRoom(l) {
				s.labels = append(s.labels, l)
				break
			}
		}
	}
}

func (s *sheet) figure(title string) *Figure {
	if s.labels == nil {
		s.letterInsets()
	}
	return &Figure{title: title, sheet: s, height: vg.Length(s.views[0].frame.Max[1]) + keyHeight}
}

func onCanvas(p geometry.Point, bottom vg.Length) vg.Point {
	return vg.Point{X: vg.Length(p[0]), Y: vg.Length(p[1]) + bottom}
}

func rectangle(box geometry.Box, bottom vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: onCanvas(box.Min, bottom), Max: onCanvas(box.Max, bottom)}
}

// annotate draws what lies over the ground: the key, the insets' frames and the labels.
func (s *sheet) annotate(c draw.Canvas, bottom vg.Length) {
	s.drawKey(c, bottom+vg.Length(s.views[0].frame.Max[1])+keyHeight+10)
	for _, v := range s.views[1:] {
		for _, stroke := range []draw.LineStyle{{Color: white, Width: 2}, {Color: ink, Width: 1}} {
			c.SetLineStyle(stroke)
			c.Stroke(rectangle(s.marked(v), bottom).Path())
		}
		c.Stroke(rectangle(v.frame, bottom).Path())
	}
	for _, l := range s.labels {
		backing, text := style{color: white}.faded(0xd8).color, ink
		if l.letter {
			backing, text = ink, white
		}
		if !l.bare {
			c.SetColor(backing)
			c.Fill(rectangle(l.box(), bottom).Path())
		}
		c.FillText(centred(l.size, text), onCanvas(l.at, bottom+l.size/10), l.text)
	}
}

func (s *sheet) drawKey(c draw.Canvas, top vg.Length) {
	const left, step, thickness = margin + 8, 24, 9
	c.FillText(textStyle(fontSize, grey), vg.Point{X: margin, Y: top - 14}, s.keyTitle)
	for i := range shades + 1 {
		swatch := rectangle(boxAt(left+step*float64(i), 0, step, thickness), top-28)
		if i < shades {
			c.SetColor(s.ramp[i])
			c.Fill(swatch.Path())
		}
		if i%2 == 0 {
			at := swatch.Min.Sub(vg.Point{Y: 7})
			mark := words.Percent(float64(i) / shades)
			if s.keyMarks != nil {
				mark = s.keyMarks[i/2]
			}
			c.FillText(centred(10, ink), at, mark)
		}
	}
	c.SetLineStyle(draw.LineStyle{Color: grey, Width: 0.5})
	c.Stroke(rectangle(boxAt(left, 0, step*shades, thickness), top-28).Path())
}

// paint draws the ground in pixels.
func (s *sheet) paint(c *vgimg.Canvas, bottom vg.Length) {
	for i, raster := range s.rasters {
		c.DrawImage(rectangle(s.views[i].frame, bottom), raster)
	}
	for _, a := range s.areas {
		var path vg.Path
		for _, ring := range slices.Concat(a.shape...) {
			path.Move(onCanvas(ring[0], bottom))
			for _, p := range ring[1 : len(ring)-1] {
				path.Line(onCanvas(p, bottom))
			}
			path.Close()
		}
		if a.fill.A > 0 {
			c.SetColor(a.fill)
			c.Fill(path)
		}
		c.SetColor(a.border)
		c.SetLineWidth(a.line)
		c.Stroke(path)
	}
}

// steps is how many of a path's whole numbers make a point.
const steps = 10

// svg writes the ground, whose lower edge is this far down the figure. Plot's own
// SVG would be three times the size, and have no tooltips.
func (s *sheet) svg(down vg.Length) (string, error) {
	var b strings.Builder
	for i, raster := range s.rasters {
		var pixels bytes.Buffer
		if err := png.Encode(&pixels, raster); err != nil {
			return "", err
		}
		frame := s.views[i].frame
		fmt.Fprintf(&b, `<image x="%.2f" y="%.2f" width="%.2f" height="%.2f" `,
			frame.Min[0], float64(down)-frame.Max[1], frame.Width(), frame.Height())
		fmt.Fprintf(&b, `preserveAspectRatio="none" href="data:image/png;base64,%s"/>`,
			base64.StdEncoding.EncodeToString(pixels.Bytes()))
	}
	fmt.Fprintf(&b, `<g transform="translate(0 %.2f) scale(%g -%[2]g)" stroke-linejoin="round">`,
		float64(down), 1.0/steps)
	for _, a := range s.areas {
		if len(a.shape) == 0 {
			continue
		}
		fmt.Fprintf(&b, "\n"+`<path fill="%s" stroke="%s" stroke-width="%.3g" d="%s"`,
			hex(a.fill), hex(a.border), float64(a.line*steps), pathData(a.shape))
		if a.tooltip == "" {
			b.WriteString("/>")
			continue
		}
		tooltip := html.EscapeString(words.Printable(a.tooltip))
		fmt.Fprintf(&b, ` class="district"><title>%s</title></path>`, tooltip)
	}
	return b.String() + "</g>", nil
}

func hex(c color.NRGBA) string {
	if c.A == 0 {
		return "none"
	}
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

// pathData rounds each point before it takes the step to it, so that two areas
// draw a shared border alike.
func pathData(shape geometry.Shape) string {
	var data []byte
	for _, ring := range slices.Concat(shape...) {
		var x, y int
		for i, p := range ring[:len(ring)-1] {
			dx, dy := int(math.Round(p[0]*steps))-x, int(math.Round(p[1]*steps))-y
			x, y = x+dx, y+dy
			if i == 0 {
				data = fmt.Appendf(data, "M%d %dl", x, y)
			} else {
				data = fmt.Appendf(data, "% d% d", dx, dy)
			}
		}
		data = append(data, 'z')
	}
	return string(data)
}
