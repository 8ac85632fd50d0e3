package shape

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/projection"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// System is a coordinate system.
type System struct {
	// Degrees is true for longitude and latitude, and false for a projection.
	Degrees bool
	// Name is what the file calls the system, or "" if it does not say.
	Name string
	// Code is such as "EPSG:2232", or "" if the file gives none.
	Code string

	// definition is equal for systems that place points alike. It is "" for degrees
	// in NAD83 or WGS84, and for a projection of which nothing is known.
	definition string
	// datum is "" for NAD83 and WGS84. It is kept only for a projection.
	datum      string
	projection projection.Projection
}

// ToDegrees returns a function that gives a point's longitude and latitude, and the system that those are in.
// The function is nil unless this is a transverse Mercator, Lambert conformal conic or Albers projection.
func (s System) ToDegrees() (func(Point) Point, System) {
	return s.projection.Inverse(), System{Degrees: true, Name: cmp.Or(s.Name, s.Code), definition: s.datum}
}

func (s System) String() string {
	name := words.Printable(cmp.Or(s.Name, s.Code))
	switch {
	case s.Degrees && name == "":
		return "degrees"
	case s.Degrees:
		return "degrees (" + name + ")"
	case name == "":
		return "an unnamed projection"
	}
	return "the projection " + name
}

// Same reports whether shapes in the two systems can be laid over each other.
// Degrees in NAD83 and WGS84, which differ by a metre or two, count as one, and so
// do two projections that neither file names.
func (s System) Same(o System) bool {
	return s.Degrees == o.Degrees && (s.definition == o.definition || s.Code != "" && s.Code == o.Code)
}

// given corrects a declared system by the coordinates: they decide if nothing is
// declared, and overrule degrees that are out of range.
func (s System) given(box geometry.Box) System {
	const maxLongitude, maxLatitude = 360.001, 90.001
	inRange := max(-box.Min[0], box.Max[0]) <= maxLongitude &&
		max(-box.Min[1], box.Max[1]) <= maxLatitude
	if s == (System{}) || s.Degrees && !inRange {
		return System{Degrees: inRange}
	}
	return s
}

var (
	codeInName  = regexp.MustCompile(`(?i)(EPSG|ESRI)\b.*?(\d+)$`)
	modernDatum = regexp.MustCompile(`nad(19)?83|northamerican(datum)?(of)?1983|` +
		`wgs(19)?84|worldgeodeticsystem1984|crs8[34]`)

	wktHead      = regexp.MustCompile(`(?i)\b(PROJ|GEOG|GEOD)[A-Z]*\s*\[\s*"([^"]*)"`)
	wktDatum     = regexp.MustCompile(`(?i)\b(?:DATUM|ENSEMBLE)\s*\[\s*"(?:D_)?([^"]*)"`)
	wktMethod    = regexp.MustCompile(`(?i)\b(?:PROJECTION|METHOD)\s*\[\s*"([^"]*)"`)
	wktParameter = regexp.MustCompile(`(?i)\bPARAMETER\s*\[\s*"([^"]*)"\s*,\s*([-+.\de]+)`)
	wktUnit      = regexp.MustCompile(`(?i)UNIT\s*\[\s*"[^"]*"\s*,\s*([-+.\de]+)`)
	wktCode      = regexp.MustCompile(
		`(?i)\b(?:AUTHORITY|ID)\s*\[\s*"(\w+)"\s*,\s*"?(\d+)"?\s*\]\s*\]\s*$`)
)

// datumKey is "" for every edition of NAD83 and WGS84.
func datumKey(name string) string {
	name = projection.PlainName(name)
	if modernDatum.MatchString(name) {
		return ""
	}
	return name
}

// systemOfName reads such as "urn:ogc:def:crs:EPSG::4269".
func systemOfName(name string) System {
	match := codeInName.FindStringSubmatch(name)
	if match == nil {
		if strings.Contains(strings.ToUpper(name), "CRS27") {
			return System{Degrees: true, Name: name, definition: "EPSG:4267"}
		}
		return System{}
	}
	code := strings.ToUpper(match[1]) + ":" + match[2]
	switch match[2] {
	// WGS84 in two and three dimensions, and NAD83 with its later editions.
	case "4326", "4979", "4269", "4152", "4759", "6318", "6319":
		return System{Degrees: true, Code: code}
	}
	// EPSG numbers most systems in degrees from 4000 to 4999. The coordinates show
	// which of those are projections after all.
	known := projection.FromCode(code)
	degrees := len(match[2]) == 4 && match[2][0] == '4' && known == projection.Projection{}
	return System{Degrees: degrees, Code: code, definition: code, projection: known}
}

// systemOfWKT reads well-known text, as in a .prj.
func systemOfWKT(text string) System {
	head := wktHead.FindStringSubmatch(text)
	if head == nil {
		return System{}
	}
	s := System{Degrees: !strings.EqualFold(head[1], "PROJ"), Name: head[2]}
	if code := wktCode.FindStringSubmatch(text); code != nil {
		s.Code = strings.ToUpper(code[1]) + ":" + code[2]
	}
	if datum := wktDatum.FindStringSubmatch(text); datum != nil {
		s.definition = datumKey(datum[1])
	}
	if s.Degrees {
		return s
	}
	s.datum, s.projection = s.definition, projection.FromWKT(text)
	methods := wktMethod.FindAllStringSubmatch(text, -1)
	terms := lists.Map(methods, func(m []string) string {
		return strings.TrimSuffix(projection.PlainName(m[1]), "2sp")
	})
	for _, parameter := range wktParameter.FindAllStringSubmatch(text, -1) {
		// The two standard parallels may come in either order.
		name := strings.TrimRight(projection.PlainName(parameter[1]), "12")
		terms = append(terms, name+"="+rounded(parameter[2]))
	}
	if units := wktUnit.FindAllStringSubmatch(text, -1); units != nil {
		terms = append(terms, "unit="+rounded(units[len(units)-1][1]))
	}
	if len(terms) == 0 {
		terms = []string{projection.PlainName(s.Name)}
	}
	slices.Sort(terms)
	s.definition += " " + strings.Join(terms, " ")
	return s
}

// rounded hides the last digits, in which programs differ.
func rounded(number string) string {
	value, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return number
	}
	return fmt.Sprintf("%.9g", value)
}

// jsonCRS is either GeoJSON's old "crs" member or GeoParquet's PROJJSON.
type jsonCRS struct {
	Type       string `json:"type"`
	Name       string `json:"name"`
	Properties struct {
		Name string      `json:"name"`
		Code json.Number `json:"code"`
	} `json:"properties"`
	ID struct {
		Authority string          `json:"authority"`
		Code      json.RawMessage `json:"code"`
	} `json:"id"`
	Datum    struct{ Name string } `json:"datum"`
	Ensemble struct{ Name string } `json:"datum_ensemble"`
	Base     *jsonCRS              `json:"base_crs"`
}

func (c *jsonCRS) datum() string { return datumKey(cmp.Or(c.Datum.Name, c.Ensemble.Name, c.Name)) }

// systemOfJSON returns the zero System for what it cannot read, which leaves the
// matter to the coordinates.
func systemOfJSON(data []byte) System {
	var text string
	if json.Unmarshal(data, &text) == nil {
		return cmp.Or(systemOfWKT(text), systemOfName(text))
	}
	var crs jsonCRS
	if json.Unmarshal(data, &crs) != nil {
		return System{}
	}
	s := System{Name: crs.Name}
	if crs.ID.Authority != "" {
		s.Code = crs.ID.Authority + ":" + strings.Trim(string(crs.ID.Code), `"`)
	}
	switch crs.Type {
	case "name":
		return systemOfName(crs.Properties.Name)
	case "EPSG":
		return systemOfName("EPSG:" + crs.Properties.Code.String())
	case "GeographicCRS":
		s.Degrees = true
		s.definition = crs.datum()
		return s
	case "ProjectedCRS":
		s.definition = cmp.Or(s.Code, string(data))
		s.projection = cmp.Or(projection.FromJSON(data), projection.FromCode(s.Code))
		if crs.Base != nil {
			s.datum = crs.Base.datum()
		}
		return s
	}
	return System{}
}

// Web Mercator, in which web maps export shapes, inflates the north of a state
// against its south. It is converted, since measures in it would be wrong.

var webMercatorName = regexp.MustCompile(`webmercator|pseudomercator`)

func (s System) isWebMercator() bool {
	codes := []string{"EPSG:3857", "EPSG:3785", "EPSG:900913", "EPSG:102100", "ESRI:102100"}
	named := webMercatorName.MatchString(projection.PlainName(s.Name))
	return !s.Degrees && (slices.Contains(codes, s.Code) || named)
}

// fromWebMercator undoes the projection, which treats WGS84's degrees as a sphere's.
func fromWebMercator(p Point) Point {
	const radius, degree = 6378137, 180 / math.Pi
	return Point{degree * p[0] / radius, degree * math.Atan(math.Sinh(p[1]/radius))}
}
