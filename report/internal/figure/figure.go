// Package figure draws the report's charts. They are narrow, so that their text
// is readable on a phone, and tell series apart by shape as well as colour.
package figure

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"html"
	"image/color"
	"image/png"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/seatbound/seatbound/internal/release"
	"github.com/seatbound/seatbound/internal/words"
)

// Sizes in points.
const (
	width      = 360
	margin     = 6
	lineHeight = 16
	keyWidth   = 22
	fontSize   = 11.5
	plotHeight = 225
)

// Figure is a chart that is ready to draw.
type Figure struct {
	// Source, if set, is printed under the chart.
	Source string

	title  string
	plot   *plot.Plot
	height vg.Length // of the plot, with its axes
	legend []key
}

type key struct {
	label string
	style
}

func textStyle(size vg.Length, ink color.Color) text.Style {
	return text.Style{Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

func newFigure(title, xLabel, yLabel string) *Figure {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		face := textStyle(fontSize, ink).Font
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = face, face
		axis.Label.Padding, axis.Padding, axis.Tick.Length = 4, 6, 4
		axis.Color, axis.Tick.Color = grey, grey
	}
	return &Figure{title: title, plot: p, height: plotHeight}
}

// Title returns the words printed above the chart.
func (f *Figure) Title() string { return f.title }

func (f *Figure) key(label string, s style) {
	f.legend = append(f.legend, key{fit(label, width-2*margin-keyWidth-8), s})
}

// fit shortens a label to a width.
func fit(label string, room vg.Length) string {
	label = words.Printable(label)
	short := words.Clip(label, 80)
	for n := 79; textStyle(fontSize, ink).Width(short) > room; n-- {
		short = words.Clip(label, n)
	}
	return short
}

// placeLegend flows the keys into lines, and returns each one's offset from the top left.
func (f *Figure) placeLegend() (places []vg.Point, height vg.Length) {
	var at vg.Point
	for _, k := range f.legend {
		size := keyWidth + textStyle(fontSize, ink).Width(k.label)
		if at.X > 0 && at.X+size > width-2*margin {
			at = vg.Point{Y: at.Y + lineHeight}
		}
		places, height = append(places, at), at.Y+lineHeight
		at.X += size + 12
	}
	return places, height
}

func (f *Figure) margins() (above, below vg.Length) {
	_, legend := f.placeLegend()
	above, below = margin+lineHeight+legend+12, margin
	if f.Source != "" {
		below += lineHeight
	}
	return above, below
}

func (f *Figure) totalHeight() vg.Length {
	above, below := f.margins()
	return above + f.height + below
}

func (f *Figure) draw(canvas vg.CanvasSizer) {
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	top := c.Max.Y - margin - lineHeight
	c.FillText(textStyle(13, ink), vg.Point{X: margin, Y: top + 1}, f.title)
	places, _ := f.placeLegend()
	for i, k := range f.legend {
		at := vg.Point{X: margin + places[i].X, Y: top - places[i].Y - lineHeight - 2}
		k.sample(c, vg.Point{X: at.X + keyWidth/2 - 2, Y: at.Y + 6.5})
		c.FillText(textStyle(fontSize, ink), vg.Point{X: at.X + keyWidth, Y: at.Y}, k.label)
	}
	c.FillText(textStyle(10, grey), vg.Point{X: margin, Y: margin - 3}, f.Source)
	above, below := f.margins()
	f.plot.Draw(draw.Crop(c, margin, -margin-6, below, -above))
}

var (
	svgOpening = regexp.MustCompile(`(?s)^.*?<svg[^>]*?(viewBox="[^"]*")[^>]*>`)
	svgFont    = regexp.MustCompile(`font-family:[^;"]*`)
)

// SVG returns an svg element that can stand as a file or inside HTML. description
// is its text alternative.
func (f *Figure) SVG(description string) ([]byte, error) {
	canvas := vgsvg.New(width, f.totalHeight())
	f.draw(canvas)
	var buffer bytes.Buffer
	if _, err := canvas.WriteTo(&buffer); err != nil {
		return nil, err
	}
	opening := svgOpening.FindSubmatch(buffer.Bytes())
	label := html.EscapeString(words.Printable(description))
	head := fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" data-format_version="%d" %s role="img" aria-label="%s"><title>%s</title>`,
		release.Format, opening[1], label, html.EscapeString(f.title))
	// These fonts share the widths by which the text was laid out.
	body := svgFont.ReplaceAllFunc(buffer.Bytes()[len(opening[0]):], func(declared []byte) []byte {
		return []byte(strings.Replace(string(declared), "Liberation Sans", "Liberation Sans,Arial,Helvetica,sans-serif", 1))
	})
	return append([]byte(head), body...), nil
}

// PNG returns the figure 960 pixels wide.
func (f *Figure) PNG() ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(width, f.totalHeight()), vgimg.UseDPI(192))
	f.draw(canvas)
	var buffer bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&buffer, canvas.Image()); err != nil {
		return nil, err
	}
	// image/png cannot write a text chunk; one may go right after the header.
	const headerEnd = 33
	note := []byte("tEXtformat_version\x00" + strconv.Itoa(release.Format))
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(note)-4)), note...)
	return slices.Insert(buffer.Bytes(), headerEnd, binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(note))...), nil
}
