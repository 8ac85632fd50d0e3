package geometry

// Outlines are the sizes of a mesh's units, from which those of any union follow by addition:
// its perimeter is the sum of its units', less twice the borders between them.
type Outlines struct {
	Area, Perimeter []float64 // by unit, as [Measure] gives them
	// Border has the length that two units share, with the lower first.
	Border map[[2]int32]float64
}

// Outlines agrees with [Mesh.Dissolve] to about 10⁻⁷, unless units overlap or leave slivers between them.
func (m *Mesh) Outlines() Outlines {
	o := Outlines{Perimeter: make([]float64, len(m.shapes)), Border: map[[2]int32]float64{}}
	length, flat := distance, m.shapes
	if m.degrees {
		length, flat = groundLength, EqualArea(m.shapes).Shapes(m.shapes)
	}
	// Each side of a border gives half of it.
	share := func(unit, other int32, length float64) {
		if unit == other {
			o.Perimeter[unit] -= length
		} else {
			o.Border[[2]int32{min(unit, other), max(unit, other)}] += length / 2
		}
	}
	for unit := range int32(len(m.shapes)) {
		o.Area = append(o.Area, Area(flat[unit]))
		for _, ring := range m.ringsOf(int(unit)) {
			for i := range len(ring.points) - 1 {
				edge, whole := ring.edge+int32(i), length(ring.points[i], ring.points[i+1])
				o.Perimeter[unit] += whole
				if m.twin[edge] >= 0 {
					share(unit, m.owner[m.twin[edge]], whole)
					continue
				}
				covered := 0.0
				for _, c := range m.contactsOf(edge) {
					if c.to.t > covered && (c.relation != flush || c.unit < unit) {
						share(unit, c.unit, whole*(c.to.t-max(c.from.t, covered)))
						covered = c.to.t
					}
				}
			}
		}
	}
	return o
}

// Locate returns the first shape that holds each point, or −1.
func Locate(points []Point, shapes []Shape) []int {
	index, outlineOf := shapeTree(shapes), outlines(shapes)
	places := make([]int, len(points))
	for i, p := range points {
		places[i] = -1
		index.search(Box{p, p}, func(shape int) {
			if (places[i] < 0 || shape < places[i]) && outlineOf(shape).contains(p) {
				places[i] = shape
			}
		})
	}
	return places
}
