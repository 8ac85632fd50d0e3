package usa

import "testing"

func TestTheBundledCensusesAddUpToTheNation(t *testing.T) {
	var all Census
	for _, state := range states {
		c := CensusOf(state.Code)
		all.Population, all.Population2010 = all.Population+c.Population, all.Population2010+c.Population2010
		if southWest, northEast := Extent(state.Code); state.Voting() && !(southWest[0] < northEast[0] && southWest[1] < northEast[1]) {
			t.Errorf("%s lies from %v to %v", state.Code, southWest, northEast)
		}
	}
	// The District of Columbia had 689,545 people, and 601,723 in 2010.
	if all.Population != 331_449_281-689_545 || all.Population2010 != 308_745_538-601_723 {
		t.Errorf("the states have %+v", all)
	}
}
