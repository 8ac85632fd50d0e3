package usa

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/data"
)

// Census is what the Census Bureau counted in a state. It is all 0 for a place that is not one of the fifty.
type Census struct {
	// Population, Adults and Black are of 2020. Black is the adults who are so alone or in combination.
	Population, Adults, Black float64
	Population2010            float64
}

// CensusOf looks a state up in the bundled tables.
func CensusOf(code string) Census {
	return Census{
		Population:     sumOf("state-populations.csv", code, 1),
		Adults:         sumOf("districts.csv", code, 3),
		Black:          sumOf("districts.csv", code, 4),
		Population2010: sumOf("states.csv", code, 1),
	}
}

// Matches reports whether a sum is a Census count.
// Estimates that were spread over units may lose a little to rounding.
func Matches(sum, count float64) bool {
	const rounding = 2e-6
	return count > 0 && max(sum-count, count-sum) <= 0.5+rounding*count
}

// IsWhole reports whether these are just the state's people in one of the censuses. Either count may be 0.
// Populations that were adjusted for prisons pass by their adults.
func (c Census) IsWhole(population, adults float64) bool {
	return Matches(population, c.Population) || Matches(adults, c.Adults) || Matches(population, c.Population2010)
}

// Population returns a state's resident population in the 2020 Census, or 0.
func Population(code string) float64 { return sumOf("state-populations.csv", code, 1) }

// Seats returns a state's seats in the U.S. House since 2022.
func Seats(code string) int { return len(rowsOf("districts.csv", code)) }

// People returns a population, or else estimates it from the adults by the nation's share of those.
func People(population, adults float64) float64 {
	const adultShare = 0.78
	return cmp.Or(population, adults/adultShare)
}

// IsHouse reports whether so many seats for so many people, who may be 0 if they are not known, are of the
// U.S. House. They are if they have its size, as last decade's do, or are the state's own number for most of it.
func IsHouse(code string, seats int, people float64) bool {
	const leastShare, mostOff = 0.5, 0.12
	share := cmp.Or(people/max(Population(code), 1), 1)
	size := share * float64(Seats(code)) / float64(seats)
	return seats == Seats(code) && share > leastShare || math.Abs(size-1) < mostOff
}

// Extent returns the corners of a box round a state, in degrees. Alaska's runs west past −180.
// They are 0 for a place that is not one of the fifty.
func Extent(code string) (southWest, northEast [2]float64) {
	at := func(column int) float64 { return sumOf("states.csv", code, column) }
	return [2]float64{at(2), at(3)}, [2]float64{at(4), at(5)}
}

// rowsOf returns a state's rows of a bundled table.
func rowsOf(file, code string) (rows [][]string) {
	text, _ := data.Files.ReadFile(file) // it is built in, and the tests read it
	for line := range strings.Lines(string(text)) {
		if strings.HasPrefix(line, code+",") || strings.Contains(line, ","+code+",") {
			rows = append(rows, strings.Split(strings.TrimSpace(line), ","))
		}
	}
	return rows
}

func sumOf(file, code string, column int) (sum float64) {
	for _, row := range rowsOf(file, code) {
		value, _ := strconv.ParseFloat(row[column], 64)
		sum += value
	}
	return sum
}
