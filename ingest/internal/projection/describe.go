package projection

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// description is what a file says of its projection, in any notation.
type description struct {
	method                    string
	radius, inverseFlattening float64
	unit                      float64
	primeMeridian             float64
	parameters                []parameter
}

// parameter has a value in radians or metres once it is multiplied by its unit.
// Without one, it is in degrees or in the unit of the coordinates.
type parameter struct {
	name        string
	value, unit float64
}

var notAlphanumeric = regexp.MustCompile(`[^a-z0-9]`)

// PlainName drops the case, spaces and marks by which programs' spellings differ.
func PlainName(name string) string {
	return notAlphanumeric.ReplaceAllString(strings.ToLower(name), "")
}

var methods = map[string]method{
	"transversemercator": transverseMercator, "gausskruger": transverseMercator,
	"lambertconformalconic":    lambertConic,
	"lambertconformalconic1sp": lambertConic, "lambertconicconformal1sp": lambertConic,
	"lambertconformalconic2sp": lambertConic, "lambertconicconformal2sp": lambertConic,
	"albers": albers, "albersconicequalarea": albers, "albersequalarea": albers,
}

// projection is not known unless every part of the description is understood.
func (d description) projection() Projection {
	p := Projection{method: methods[PlainName(d.method)], radius: d.radius, unit: d.unit, scale: 1}
	if p.method == "" || d.primeMeridian != 0 || d.radius <= 0 || d.unit <= 0 {
		return Projection{}
	}
	if d.inverseFlattening != 0 {
		p.flattening = 1 / d.inverseFlattening
	}
	var parallels []float64
	for _, given := range d.parameters {
		angle, length := given.value*cmp.Or(given.unit, degree), given.value*cmp.Or(given.unit, d.unit)
		switch PlainName(given.name) {
		case "falseeasting", "eastingatfalseorigin":
			p.easting = length
		case "falsenorthing", "northingatfalseorigin":
			p.northing = length
		case "centralmeridian", "longitudeofcenter", "longitudeofnaturalorigin", "longitudeoffalseorigin":
			p.meridian = angle
		case "latitudeoforigin", "latitudeofcenter", "latitudeofnaturalorigin", "latitudeoffalseorigin":
			p.origin = angle
		case "standardparallel1", "standardparallel2",
			"latitudeof1ststandardparallel", "latitudeof2ndstandardparallel":
			parallels = append(parallels, angle)
		case "scalefactor", "scalefactoratnaturalorigin":
			p.scale = given.value
		default:
			return Projection{}
		}
	}
	if parallels == nil {
		parallels = []float64{p.origin}
	}
	p.parallels = [2]float64{slices.Min(parallels), slices.Max(parallels)}
	return p
}

// number is 0 for text that is none.
func number(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

const (
	wktNumber  = `\s*\[\s*"([^"]*)"\s*,\s*([-+.\de]+)`
	wktOwnUnit = `(?:\s*,\s*\w*UNIT` + wktNumber + `)?`
)

var (
	wktMethod    = regexp.MustCompile(`(?i)\b(?:PROJECTION|METHOD)\s*\[\s*"([^"]*)"`)
	wktEllipsoid = regexp.MustCompile(`(?i)\b(?:SPHEROID|ELLIPSOID)` + wktNumber + `\s*,\s*([-+.\de]+)` + wktOwnUnit)
	wktPrime     = regexp.MustCompile(`(?i)\bPRIMEM` + wktNumber)
	wktUnit      = regexp.MustCompile(`(?i)\b(?:LENGTH)?UNIT` + wktNumber)
	wktParameter = regexp.MustCompile(`(?i)\bPARAMETER` + wktNumber + wktOwnUnit)
	// wktAfter starts what may follow the projection, with units of its own: heights, or a shift of datum.
	wktAfter = regexp.MustCompile(`(?i)\b(VERT_?CS|VERTCRS|TARGETCRS)\s*\[`)
)

// FromWKT reads well-known text of either version, or Esri's.
func FromWKT(text string) Projection {
	text = wktAfter.Split(text, 2)[0]
	name, figure := wktMethod.FindStringSubmatch(text), wktEllipsoid.FindStringSubmatch(text)
	units := wktUnit.FindAllStringSubmatch(text, -1)
	if name == nil || figure == nil || units == nil {
		return Projection{}
	}
	d := description{method: name[1], radius: number(figure[2]), inverseFlattening: number(figure[3])}
	d.radius *= cmp.Or(number(figure[5]), 1)
	d.unit = number(units[len(units)-1][2])
	if prime := wktPrime.FindStringSubmatch(text); prime != nil {
		d.primeMeridian = number(prime[2])
	}
	for _, match := range wktParameter.FindAllStringSubmatch(text, -1) {
		d.parameters = append(d.parameters, parameter{match[1], number(match[2]), number(match[4])})
	}
	return d.projection()
}

// jsonUnit is a unit's size in radians or metres.
type jsonUnit float64

func (u *jsonUnit) UnmarshalJSON(data []byte) error {
	if size, named := map[string]jsonUnit{`"degree"`: degree, `"metre"`: 1, `"unity"`: 1}[string(data)]; named {
		*u = size
		return nil
	}
	return json.Unmarshal(data, &struct {
		Size *float64 `json:"conversion_factor"`
	}{(*float64)(u)})
}

type jsonDatum struct {
	Ellipsoid struct {
		Major             float64 `json:"semi_major_axis"`
		Minor             float64 `json:"semi_minor_axis"`
		InverseFlattening float64 `json:"inverse_flattening"`
	}
	Prime struct{ Longitude float64 } `json:"prime_meridian"`
}

// FromJSON reads PROJJSON, as in GeoParquet.
func FromJSON(data []byte) Projection {
	var crs struct {
		Base struct {
			Datum    jsonDatum
			Ensemble jsonDatum `json:"datum_ensemble"`
		} `json:"base_crs"`
		Conversion struct {
			Method     struct{ Name string }
			Parameters []struct {
				Name  string
				Value float64
				Unit  jsonUnit
			}
		}
		Plane struct{ Axis []struct{ Unit jsonUnit } } `json:"coordinate_system"`
	}
	if json.Unmarshal(data, &crs) != nil || len(crs.Plane.Axis) == 0 {
		return Projection{}
	}
	datum := cmp.Or(crs.Base.Datum, crs.Base.Ensemble)
	d := description{
		method: crs.Conversion.Method.Name, unit: float64(crs.Plane.Axis[0].Unit),
		radius: datum.Ellipsoid.Major, inverseFlattening: datum.Ellipsoid.InverseFlattening,
		primeMeridian: datum.Prime.Longitude,
	}
	if minor := datum.Ellipsoid.Minor; minor != 0 {
		d.inverseFlattening = d.radius / (d.radius - minor)
	}
	for _, given := range crs.Conversion.Parameters {
		d.parameters = append(d.parameters, parameter{given.Name, given.Value, float64(given.Unit)})
	}
	return d.projection()
}

// codes lists the systems for the United States on NAD83 or WGS84. codes.py makes it.
//
//go:embed codes.csv
var codes string

// FromCode looks up a code such as "EPSG:2232". Programs label Esri's codes EPSG too, so only its number counts.
func FromCode(code string) Projection {
	_, wanted, _ := strings.Cut(code, ":")
	for line := range strings.Lines(codes) {
		cells := strings.Split(strings.TrimSpace(line), ",")
		if line[0] == '#' || !slices.Contains(strings.Fields(cells[0]), wanted) {
			continue
		}
		at := func(column int) float64 { return number(cells[column]) }
		// GRS 80, from which the ellipsoid of WGS84 differs by a tenth of a millimetre.
		return Projection{
			method: method(cells[1]), radius: 6378137, flattening: 1 / 298.257222101,
			unit: at(2), easting: at(3), northing: at(4), meridian: at(5) * degree, origin: at(6) * degree,
			parallels: [2]float64{at(7) * degree, at(8) * degree}, scale: at(9),
		}
	}
	return Projection{}
}
