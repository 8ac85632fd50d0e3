package words

import "cmp"

// The warnings and the report must call these things by the same names.

// Knapsack names the knapsack's ceiling. It is conditional if it holds covariates at a
// state's values, and needs its full name beside any result from units.
func Knapsack(conditional, besideUnits bool) string {
	switch {
	case conditional:
		return "conditional knapsack"
	case besideUnits:
		return "knapsack ceiling"
	}
	return "ceiling"
}

// People names whom a share is of, given a basis's population.
func People(population string) string {
	names := map[string]string{"cvap": "adult citizen population", "population": "total population"}
	return cmp.Or(names[population], "voting-age population")
}

// WholeShare names the Black share of a whole place, which may be only a part of a state.
func WholeShare(isPart bool) string {
	if isPart {
		return "overall share"
	}
	return "statewide share"
}
