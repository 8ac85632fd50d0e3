package figure

import (
	"cmp"
	"context"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
)

// Sizes in points.
const (
	mapWidth     = width - 2*margin
	maxMapHeight = 390
	insetGap     = 8
	insetHeight  = 190
	// detail is the furthest that simplifying may move a border on the page.
	detail = 0.2
	// smallArea is the most that a district may cover and still need an inset.
	smallArea = 2400
	// ampleRoom is the radius of a disc that, if it fits, makes a district easy to see.
	ampleRoom = 10
)

const (
	maxInsets = 4
	// leastZoom is the magnification below which an inset shows nothing new.
	leastZoom = 1.6
)

// Atlas draws one state's maps. They share their frame and insets, so that they
// can be compared.
type Atlas struct {
	shapes  []geometry.Shape   // the units, projected
	outline []geometry.Shape   // the state, as one shape
	plans   [][]geometry.Shape // by plan and district
	views   []view             // the whole state, then the insets
	cropped bool
}

// view shows a window on the ground in a frame on the page.
type view struct {
	window, frame geometry.Box
}

func (v view) scale() float64 { return v.frame.Width() / v.window.Width() }

func (v view) place(p geometry.Point) geometry.Point {
	return geometry.Point{
		v.frame.Min[0] + v.scale()*(p[0]-v.window.Min[0]),
		v.frame.Min[1] + v.scale()*(p[1]-v.window.Min[1]),
	}
}

// Assignment places each unit in one of a number of districts, counted from 0.
type Assignment struct {
	District  []int32
	Districts int
}

// NewAtlas dissolves the plans, and finds where they need insets. It returns nil
// if the shapes cover no ground.
func NewAtlas(ctx context.Context, state district.Units, plans []Assignment) (*Atlas, error) {
	units := state.Shapes
	mesh, err := geometry.NewMesh(ctx, units.List, units.Degrees)
	if err != nil {
		return nil, err
	}
	project := func(shapes []geometry.Shape) []geometry.Shape { return shapes }
	if units.Degrees {
		project = geometry.EqualArea(units.List).Shapes
	}
	a := &Atlas{shapes: project(units.List)}
	a.outline = project(mesh.Dissolve(make([]int, len(units.List)), 1))
	for _, plan := range plans {
		a.plans = append(a.plans, project(mesh.Dissolve(measure.Ints(plan.District), plan.Districts)))
	}
	whole := geometry.Bounds(a.shapes...)
	if !(whole.Width() > 0 && whole.Height() > 0) {
		return nil, nil
	}
	// Far islands where nobody lives would shrink the rest to specks.
	inhabited := lists.Places(len(state.List), func(u int) bool {
		return state.List[u].Population+state.List[u].VAP > 0
	})
	settled := geometry.Bounds(lists.Pick(a.shapes, inhabited)...)
	if side(settled) > 0 && side(settled) < side(whole)/2 {
		whole, a.cropped = settled, true
	}
	a.layOut(whole.Grow(side(whole) / 200))
	return a, nil
}

func side(b geometry.Box) float64 { return max(b.Width(), b.Height()) }

// Cropped reports whether the maps leave off outlying units that have no people.
func (a *Atlas) Cropped() bool { return a.cropped }

// Insets is how many insets each map has.
func (a *Atlas) Insets() int { return len(a.views) - 1 }

// layOut puts the insets in rows of two, and the whole state above them.
func (a *Atlas) layOut(whole geometry.Box) {
	scale := min(mapWidth/whole.Width(), maxMapHeight/whole.Height())
	small := a.smallDistricts(scale)
	windows := insetWindows(small, (mapWidth-insetGap)/2/scale/leastZoom, maxInsets)
	if windows == nil {
		// An inset on its own has the figure's whole width.
		windows = insetWindows(small, mapWidth/scale/leastZoom, 1)
		windows = slices.DeleteFunc(windows, func(window geometry.Box) bool {
			return window.Height()*scale*leastZoom > insetHeight
		})
	}
	rows := (len(windows) + 1) / 2
	a.views = []view{{}}
	for i, window := range windows {
		left, across := margin+float64(i%2)*(mapWidth+insetGap)/2, (mapWidth-insetGap)/2.0
		if i%2 == 0 && i == len(windows)-1 {
			across = mapWidth
		}
		frame := boxAt(left, float64(rows-1-i/2)*(insetHeight+insetGap), across, insetHeight)
		a.views = append(a.views, view{widen(window, frame), frame})
	}
	across, up := scale*whole.Width(), scale*whole.Height()
	frame := boxAt((width-across)/2, float64(rows)*(insetHeight+insetGap), across, up)
	a.views[0] = view{whole, frame}
}

func boxAt(left, bottom, across, up float64) geometry.Box {
	return geometry.Box{
		Min: geometry.Point{left, bottom},
		Max: geometry.Point{left + across, bottom + up},
	}
}

// widen gives a window the proportions of its frame, and a little margin.
func widen(window, frame geometry.Box) geometry.Box {
	ground := 1.08 * max(window.Width()/frame.Width(), window.Height()/frame.Height())
	across, up, centre := ground*frame.Width(), ground*frame.Height(), window.Centre()
	return boxAt(centre[0]-across/2, centre[1]-up/2, across, up)
}

// smallDistricts returns the bounds of the districts that are far smaller than
// their plan's average, and hard to see on the page, the smallest first.
func (a *Atlas) smallDistricts(scale float64) []geometry.Box {
	const timesSmaller = 4
	type sized struct {
		box  geometry.Box
		area float64
	}
	var small []sized
	for _, plan := range a.plans {
		average := geometry.Area(a.outline[0]) / float64(len(plan))
		for _, shape := range plan {
			area := geometry.Area(shape)
			if area <= 0 || area >= min(smallArea/(scale*scale), average/timesSmaller) {
				continue
			}
			if spots := geometry.Spots(shape); spots == nil || spots[0].Clearance*scale < ampleRoom {
				small = append(small, sized{geometry.Bounds(shape), area})
			}
		}
	}
	slices.SortStableFunc(small, func(p, q sized) int { return cmp.Compare(p.area, q.area) })
	return lists.Map(small, func(s sized) geometry.Box { return s.box })
}

// insetWindows gathers small districts into windows, each grown from the smallest
// district left for as long as that one stays legible.
func insetWindows(small []geometry.Box, widest float64, most int) []geometry.Box {
	// A window is at most this many times as wide as its first district.
	const reach = 7
	small = slices.Clone(small)
	var windows []geometry.Box
	for len(small) > 0 && len(windows) < most {
		window := small[0]
		limit := min(reach*side(window), widest)
		small = small[1:]
		if side(window) > widest {
			continue
		}
		for len(small) > 0 {
			nearest := slices.MinFunc(small, func(p, q geometry.Box) int {
				return cmp.Compare(side(window.Union(p)), side(window.Union(q)))
			})
			if side(window.Union(nearest)) > limit {
				break
			}
			window = window.Union(nearest)
			small = slices.DeleteFunc(small, func(b geometry.Box) bool { return b == nearest })
		}
		// A district that is mostly in this window needs none of its own.
		small = slices.DeleteFunc(small, func(b geometry.Box) bool {
			return window.Meets(geometry.Box{Min: b.Centre(), Max: b.Centre()})
		})
		windows = append(windows, window)
	}
	return windows
}

// inViews returns, for each view, the shapes as they lie on the page.
func (a *Atlas) inViews(ctx context.Context, shapes []geometry.Shape) ([][]geometry.Shape, error) {
	mesh, err := geometry.NewMesh(ctx, shapes, false)
	if err != nil {
		return nil, err
	}
	placed := make([][]geometry.Shape, len(a.views))
	for i, v := range a.views {
		placed[i] = mesh.Simplify(detail / v.scale())
		for j, shape := range placed[i] {
			placed[i][j] = geometry.Transform(geometry.Clip(shape, v.window), v.place)
		}
	}
	return placed, nil
}
