package rule

// Form is whether a column holds counts of people or shares.
type Form int

// A column that is Either must be named by the user.
const (
	Count Form = iota
	Share
	Either
)

// Amounts is the evidence on a column whose heading does not give its form.
type Amounts struct {
	Spread
	// Totals is the spread of the column that it is out of, or nil.
	Totals *Spread
	// Exceeds is set if some value is above its total.
	Exceeds bool
	// OfUnits is set for a file of blocks, precincts or counties.
	OfUnits bool
	// Unsettled is set if every value looks like 25,609, and no total shows what the separator is.
	Unsettled bool
}

// smallArea is a number of adults so small that any count of them may look like a percent.
const smallArea = 1000

// FormOf tells counts from shares. A percent sign, or fractions that stay within
// 1, make shares. Values above 100 are counts, unless they are a few slips among
// decimals. The rest could be percents or small counts, and go by their totals.
func FormOf(a Amounts) Form {
	fractional := a.Fractional > 0
	switch {
	case a.Signed > 0, fractional && a.Largest <= 1:
		return Share
	case a.Largest == 0:
		return Count
	case a.Totals == nil:
		return formWithoutTotals(a.Spread)
	case a.Unsettled && a.Totals.LeastPositive >= alwaysGrouped && a.Largest <= 100*1000:
		return Either
	case a.OfUnits && a.Totals.LeastPositive <= smallArea:
		return formAmongSmallAreas(a)
	}
	form := formWithoutTotals(a.Spread)
	if form == Count || a.Totals.Largest > 100 {
		return form
	}
	// Every total is as small as a percent.
	switch {
	case !fractional:
		return Count
	case a.Exceeds:
		return Share
	}
	return Either
}

func formWithoutTotals(s Spread) Form {
	switch {
	case 10*s.AboveCent > s.Numbers:
		return Count
	case s.Fractional > 0:
		return Share
	case s.AboveCent > 0:
		return Count
	}
	return Either
}

func formAmongSmallAreas(a Amounts) Form {
	switch {
	case a.AboveCent > 0, a.Fractional == 0:
		return Count
	case a.Exceeds:
		return Share
	}
	return Either
}

// LooksLikeAllAges reports whether a column whose heading is not understood
// could be the total population: it is at least the adults in every row, and
// larger by no more than children could make it.
func LooksLikeAllAges(sum, adults float64, belowAdultsSomewhere bool) bool {
	const leastWithChildren, mostWithChildren = 1.1, 1.6
	return !belowAdultsSomewhere && sum >= leastWithChildren*adults && sum <= mostWithChildren*adults
}

// CensusP3 is the evidence on a census table coded P3, summed over its rows.
// What the file lacks is 0.
type CensusP3 struct {
	Lines      [9]float64 // 1 to 8
	Population float64    // P1
	// OtherProduct is set if the file's name gives a product other than the redistricting data.
	OtherProduct bool
}

// CountsAllAges reports whether the table is one of the P3s that count everyone,
// and not the redistricting data's, which counts adults. It is if the file's name
// says so, if its total is the total population, or if its lines 2 to 8 add up to
// line 1: the redistricting table's come to nearly twice that.
func (p CensusP3) CountsAllAges() bool {
	total := p.Lines[1]
	return p.OtherProduct || total > 0 && (total == p.Population || total == p.sum(2))
}

// BlackLine returns the line for Black alone in a table of all ages. It is 4 if
// line 2 is the subtotal of one race, as in 2000, and otherwise 3.
func (p CensusP3) BlackLine() int {
	if p.Lines[2] > 0 && p.Lines[2] == p.sum(3) {
		return 4
	}
	return 3
}

func (p CensusP3) sum(from int) (sum float64) {
	for _, value := range p.Lines[from:] {
		sum += value
	}
	return sum
}

// MayCap reports whether a group's count may be cut down where it exceeds its
// total. Only estimates spread over units can do that honestly: those of citizens,
// or counts with fractions of a person. Even they do not overall.
func MayCap(ofUnits, ofCitizens bool, group, total Spread) bool {
	estimated := ofCitizens || group.Fractional+total.Fractional > 0
	return ofUnits && estimated && group.Sum <= total.Sum
}

// AreVoteCounts tells two parties' votes from their shares of the vote. Shares
// have a percent sign, or are fractions within 1, or never add up to much over
// 100 and yet come close to it on average.
func AreVoteCounts(dem, rep Spread, largestPair float64) bool {
	const mostWithRounding, leastTwoPartyPercent = 101, 85
	both := dem.Plus(rep)
	fractions := both.Fractional > 0 && both.Largest <= 1
	percents := largestPair <= mostWithRounding && both.Sum >= leastTwoPartyPercent*float64(dem.Numbers)
	return both.Signed == 0 && !fractions && !percents
}

// NearCensus reports whether a state's units seem to be meant for all its people in the 2020 Census:
// they are at most a fifth short of those, or 2% over.
func NearCensus(units, census float64) bool { return units >= 0.8*census && units <= 1.02*census }

// ExceedsCensus reports whether units hold more people than their state can have
// had in any year near 2020: over a quarter more than its Census population.
func ExceedsCensus(people, census float64) bool { return people > 1.25*census }
