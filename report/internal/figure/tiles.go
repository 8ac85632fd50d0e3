package figure

import (
	"image/color"
	"math"
	"strings"

	"github.com/seatbound/seatbound/internal/geometry"
)

// tileRows lay the states out roughly as they lie.
var tileRows = []string{
	"AK .. .. .. .. .. .. .. .. .. ME",
	".. .. .. .. .. .. .. .. .. VT NH",
	"WA ID MT ND MN WI .. MI NY MA RI",
	"OR NV WY SD IA IL IN OH PA NJ CT",
	"CA UT CO NE MO KY WV VA MD DE ..",
	".. AZ NM KS AR TN NC SC .. .. ..",
	".. .. .. OK LA MS AL GA .. .. ..",
	"HI .. .. TX .. .. .. .. FL .. ..",
}

// Tile is a state's difference in seats, and that as it is written.
type Tile struct {
	Seats float64
	Text  string
}

// Tiles shades each state, by its postal code, from a seat fewer to a seat more. The others are left faint.
func Tiles(title, keyTitle string, tiles map[string]Tile) *Figure {
	const columns, gap, noticeable = 11, 1.5, 0.05
	side := float64(width-2*margin) / columns
	frame := boxAt(float64(margin), 0, columns*side, side*float64(len(tileRows)))
	pale := color.NRGBA{0xf2, 0xf2, 0xf2, 0xff}
	s := &sheet{
		views: []view{{frame: frame}}, keyTitle: keyTitle, labels: []label{},
		ramp:     blend(color.NRGBA{0xd9, 0x73, 0x0d, 0xff}, pale, color.NRGBA{0x3d, 0x8f, 0xcc, 0xff}),
		keyMarks: []string{"−1", "−0.6", "−0.2", "+0.2", "+0.6", "+1"},
	}
	for row, codes := range tileRows {
		for column, code := range strings.Fields(codes) {
			if code == ".." {
				continue
			}
			x, y := frame.Min[0]+float64(column)*side, frame.Max[1]-float64(row+1)*side
			far := side - gap
			ring := geometry.Ring{{x, y}, {x + far, y}, {x + far, y + far}, {x, y + far}, {x, y}}
			a := area{shape: geometry.Shape{{ring}}, border: pale, line: 0.8}
			if tile, ok := tiles[code]; ok {
				a.fill = pale
				if math.Abs(tile.Seats) >= noticeable {
					a.fill = s.ramp[classOf((tile.Seats+1)/2)]
				}
				s.labels = append(s.labels,
					label{text: code, at: geometry.Point{x + far/2, y + 0.72*far}, size: 9, bare: true},
					label{text: tile.Text, at: geometry.Point{x + far/2, y + 0.26*far}, size: 9, bare: true})
			}
			s.areas = append(s.areas, a)
		}
	}
	return s.figure(title)
}
