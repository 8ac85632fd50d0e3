package rule

import (
	"math"
	"testing"
)

// row is a verdict, and what it should be.
type row[T comparable] struct{ got, want T }

func expect[T comparable](t *testing.T, rows ...row[T]) {
	t.Helper()
	for i, r := range rows {
		if r.got != r.want {
			t.Errorf("row %d: got %v, want %v", i+1, r.got, r.want)
		}
	}
}

func is[T comparable](got, want T) row[T] { return row[T]{got, want} }
func yes(got bool) row[bool]              { return row[bool]{got, true} }
func no(got bool) row[bool]               { return row[bool]{got, false} }

func spread(values ...float64) Spread {
	s := Spread{LeastPositive: math.Inf(1)}
	for _, v := range values {
		s.Observe(v, false, 1)
	}
	return s
}

func signed(s Spread) Spread {
	s.Observe(25, true, 1)
	return s
}

func TestSpread(t *testing.T) {
	want := Spread{
		Numbers: 7, Signed: 1, Fractional: 2, AboveOne: 2, WithinOne: 3, Low: 2, AboveCent: 1,
		Sum: 227.5, Largest: 101, LeastPositive: 0.25,
	}
	expect(t, is(signed(spread(0.25, 0, 101, 1).Plus(spread(0.25, 100))), want))
	expect(t, is(spread(0.25, 7).LeastPositive, 0.25))
}

func TestDecimalMark(t *testing.T) {
	mark := func(n Notation, ofFile byte, counts bool) rune { return rune(DecimalMark(n, ofFile, counts)) }
	expect(t,
		is(mark(Notation{}, ',', true), 0),
		is(mark(Notation{Points: 2, Commas: 1}, ',', true), '.'),
		is(mark(Notation{Points: 1, Commas: 2}, '.', true), ','),
		is(mark(Notation{DoubtfulPoints: 1, LargestUngrouped: 10_000}, ',', true), '.'),
		is(mark(Notation{DoubtfulPoints: 1, LargestUngrouped: 9_999}, 0, true), ','),
		is(mark(Notation{DoubtfulCommas: 1, LargestUngrouped: 10_000}, 0, false), ','),
		is(mark(Notation{DoubtfulCommas: 1}, 0, true), '.'),
		is(mark(Notation{DoubtfulCommas: 1}, ',', true), ','),
		is(mark(Notation{DoubtfulPoints: 2, DoubtfulCommas: 1}, 0, false), '.'),
	)
}

func TestScaleOf(t *testing.T) {
	expect(t,
		is(ScaleOf(spread(0.2, 0.5), false), Fractions),
		is(ScaleOf(spread(0.5), false), Fractions),
		is(ScaleOf(spread(20, 50), false), Percents),
		is(ScaleOf(signed(spread()), false), Percents),
		is(ScaleOf(signed(spread(0.5)), false), SignedAndBare),
		is(ScaleOf(spread(0.5, 20), false), MixedSizes),
		is(ScaleOf(spread(20), false), Percents),
		is(ScaleOf(spread(0.5, 20, 30), false), Percents),
		is(ScaleOf(spread(0.5, 0.6, 20, 30, 40), false), MixedSizes),
		is(ScaleOf(spread(0.5, 0.6, 20, 30, 40, 50), false), Percents),
		is(ScaleOf(spread(0.5, 0.6, 0.7, 0.8, 0.29), true), PercentsBelowOne),
		is(ScaleOf(spread(0.5, 0.6, 0.7, 0.29), true), Fractions),
	)
}

func TestFormOf(t *testing.T) {
	alone := func(values ...float64) Form { return FormOf(Amounts{Spread: spread(values...)}) }
	outOf := func(a Amounts, totals Spread, values ...float64) Form {
		a.Spread, a.Totals = spread(values...), &totals
		return FormOf(a)
	}
	districts, tiny, blocks := spread(500_000), spread(80), spread(1000, 5000)
	units, unsettled := Amounts{OfUnits: true}, Amounts{Unsettled: true}
	fewSlips := append(make([]float64, 8), 101, 25.5)
	expect(t,
		is(FormOf(Amounts{Spread: signed(spread(5000))}), Share),
		is(outOf(Amounts{}, tiny, 0.5, 1), Share),
		is(alone(0, 1), Either),
		is(alone(0, 0), Count),
		is(alone(25, 50), Either),
		is(alone(25.5, 50), Share),
		is(alone(25.5, 5000), Count),
		is(alone(fewSlips...), Share),
		is(alone(fewSlips[1:]...), Count),
		is(alone(append(make([]float64, 20), 101)...), Count),

		is(outOf(unsettled, districts, 25_609), Either),
		is(outOf(Amounts{}, districts, 25_609), Count),
		is(outOf(unsettled, spread(9999), 2_609), Count),
		is(outOf(unsettled, districts, 100_001), Count),

		is(outOf(units, blocks, 25, 50), Count),
		is(outOf(Amounts{}, blocks, 25, 50), Either),
		is(outOf(units, spread(1001), 25, 50), Either),
		is(outOf(units, blocks, 25.5, 50), Either),
		is(outOf(units, blocks, fewSlips...), Count),
		is(outOf(Amounts{OfUnits: true, Exceeds: true}, blocks, 25.5), Share),

		is(outOf(Amounts{}, tiny, 25, 50), Count),
		is(outOf(Amounts{}, tiny, 25.5), Either),
		is(outOf(Amounts{}, tiny, 25.5, 500), Count),
		is(outOf(Amounts{Exceeds: true}, tiny, 90.5), Share),
		is(outOf(Amounts{}, spread(101), 25.5), Share),
	)
}

func TestPeople(t *testing.T) {
	p3 := func(lines ...float64) (p CensusP3) { copy(p.Lines[1:], lines); return p }
	of2000 := p3(1000, 990, 680, 300, 5, 5)
	everyone := of2000
	everyone.Population = 1000
	expect(t,
		yes(LooksLikeAllAges(1300, 1000, false)), no(LooksLikeAllAges(1300, 1000, true)),
		no(LooksLikeAllAges(1099, 1000, false)), no(LooksLikeAllAges(1601, 1000, false)),

		yes(CensusP3{OtherProduct: true}.CountsAllAges()), no(CensusP3{}.CountsAllAges()),
		yes(p3(1000, 600, 400).CountsAllAges()), no(of2000.CountsAllAges()), yes(everyone.CountsAllAges()),
		yes(of2000.BlackLine() == 4), yes(p3(1000, 600, 400).BlackLine() == 3), yes(p3(1000).BlackLine() == 3),

		yes(MayCap(true, true, spread(5), spread(9))), no(MayCap(false, true, spread(5), spread(9))),
		no(MayCap(true, false, spread(5), spread(9))), yes(MayCap(true, false, spread(5.5), spread(9))),
		no(MayCap(true, true, spread(10), spread(9))),

		yes(AreVoteCounts(spread(400), spread(100), 500)), no(AreVoteCounts(signed(spread(400)), spread(100), 500)),
		no(AreVoteCounts(spread(0.6), spread(0.4), 1)), yes(AreVoteCounts(spread(1), spread(0), 1)),
		yes(AreVoteCounts(spread(400.5), spread(100), 500.5)), no(AreVoteCounts(spread(45), spread(40), 85)),
		yes(AreVoteCounts(spread(45), spread(39), 84)), yes(AreVoteCounts(spread(62), spread(40), 102)),

		no(NearCensus(1021, 1000)), yes(NearCensus(800, 1000)), yes(NearCensus(1020, 1000)), no(NearCensus(799, 1000)),
	)
}

func TestTotals(t *testing.T) {
	exact, whole := Slack{People: 0.5}, Counts{1000, 800, 200, 100}
	sum := func(rows ...Counts) (s Sum) {
		for _, r := range rows {
			s.Add(r)
		}
		return s
	}
	half := whole.Times(0.5)
	two := sum(half, half)
	sized := func(x float64) Counts { return Counts{VAP: 800 * x} }
	expect(t,
		yes(Agree(whole, whole, exact)), no(Agree(Counts{}, Counts{}, exact)),
		no(Agree(Counts{1001, 800, 200, 100}, whole, exact)), no(Agree(Counts{1000, 801, 200, 100}, whole, exact)),
		no(Agree(Counts{1000, 800, 201, 100}, whole, exact)), no(Agree(Counts{1000, 800, 200, 101}, whole, exact)),
		yes(Agree(Counts{0, 800, 200, 0}, whole, exact)),
		yes(Agree(Counts{1000, 800, 201, 100}, whole, Slack{0.5, ShareRounding})),

		yes(IsSum(whole, two, exact)), no(IsSum(whole, sum(whole, Counts{}), exact)), no(IsSum(half, two, exact)),
		yes(IsSum(whole, sum(half, whole, half).Without(whole), exact)),

		yes(AreLevels(two, sum(half, half.Times(0.5), half.Times(0.5)), exact)), no(AreLevels(two, two, exact)),
		no(AreLevels(two, sum(whole), exact)), no(AreLevels(two, sum(half, half, half), exact)),

		yes(CouldBeChance(Counts{VAP: 99})), no(CouldBeChance(Counts{VAP: 100})),
		yes(HasSameShare(Counts{VAP: 100, BVAP: 26}, two)), no(HasSameShare(Counts{VAP: 100, BVAP: 27}, two)),
		no(HasSameShare(half, sum(whole))),
		yes(CountsOfEach(half, sum(half, half.Times(0.5), half.Times(0.5)), exact) == 2),
		yes(CountsOfEach(half, two, exact) == 0), yes(CountsOfEach(whole, sum(half, half, half), exact) == 0),
		yes(ExceedsCensus(126, 100)), no(ExceedsCensus(125, 100)),

		yes(MeansUnassigned(99, 1000, 5)), no(MeansUnassigned(100, 1000, 5)),
	)
	expect(t,
		is(OfFailedTotal(whole, sum(whole), true, exact), Drop), is(OfFailedTotal(whole, sum(whole), false, exact), Keep),
		is(OfFailedTotal(sized(1), sum(whole), true, exact), Keep),
		is(OfFailedTotal(sized(0.94), two, true, exact), Keep), is(OfFailedTotal(sized(0.96), two, true, exact), Drop),
		is(OfFailedTotal(sized(3), two, true, exact), Drop),
		is(OfFailedTotal(sized(1.04), two, false, exact), Ask), is(OfFailedTotal(sized(1.06), two, false, exact), Keep),
	)
}

func TestIsNote(t *testing.T) {
	const prose = "All counts are estimates"
	expect(t,
		yes(IsNote(Line{First: "Source", OpensAsNote: true})), no(IsNote(Line{First: "Source", OpensAsNote: true, Others: 1})),
		yes(IsNote(Line{First: "# a", OpensAsNote: true, Others: 1})), yes(IsNote(Line{First: "Note: a", OpensAsNote: true, Others: 1})),
		no(IsNote(Line{First: "#1", OpensAsNote: true, Others: 1, Numbers: 1})),
		yes(IsNote(Line{First: prose})), no(IsNote(Line{First: prose, Others: 1})), no(IsNote(Line{First: prose, NamesState: true})),
		no(IsNote(Line{First: "Oak Hill School"})),
	)
}

func TestIdentifiers(t *testing.T) {
	long := Identifiers{Rows: 10, Valid: 6}
	with := func(ids Identifiers, change func(*Identifiers)) bool { change(&ids); return AreGeoids(ids) }
	counties := Identifiers{Rows: 10, Valid: 10, Counties: true, Odd: 7, Headed: true}
	unheaded := Identifiers{Rows: 10, Valid: 10, Counties: true, Odd: 7, Real: 7, Expecting: true, Expected: true}
	expect(t,
		yes(IsCounty(4, 12)), yes(IsCounty(8, 14)), no(IsCounty(8, 12)), yes(IsCounty(51, 810)), no(IsCounty(51, 841)),
		no(IsCounty(51, 508)), no(IsCounty(5, 510)), yes(IsCounty(60, 50)), no(IsCounty(60, 14)), no(IsCounty(60, 60)),
		yes(IsCounty(12, 86)), yes(IsCounty(5, 149)), no(IsCounty(5, 181)),

		yes(RestoresZero(Reading{}, Reading{Valid: 1}, false)), no(RestoresZero(Reading{}, Reading{Valid: 1}, true)),
		no(RestoresZero(Reading{Valid: 1}, Reading{Valid: 1}, false)),
		yes(RestoresZero(Reading{Valid: 2}, Reading{Expected: 1}, false)), no(RestoresZero(Reading{Expected: 1}, Reading{Valid: 2}, false)),

		yes(AreGeoids(long)), no(with(long, func(i *Identifiers) { i.Valid = 5 })),
		no(with(long, func(i *Identifiers) { i.Expecting = true })),
		yes(with(long, func(i *Identifiers) { i.Expecting, i.Expected = true, true })),
		yes(with(long, func(i *Identifiers) { i.Expecting, i.Headed = true, true })),
		yes(with(long, func(i *Identifiers) { i.Expecting, i.Prefixed = true, true })),
		yes(AreGeoids(counties)), no(with(counties, func(i *Identifiers) { i.Headed = false })),
		no(with(counties, func(i *Identifiers) { i.Odd = 6 })), no(with(counties, func(i *Identifiers) { i.Expecting = true })),
		yes(with(counties, func(i *Identifiers) { i.Expecting, i.Expected = true, true })),
		yes(with(counties, func(i *Identifiers) { i.Expecting, i.Unchecked = true, true })),
		yes(with(unheaded, func(*Identifiers) {})), no(with(unheaded, func(i *Identifiers) { i.Unchecked = true })),
		yes(with(unheaded, func(i *Identifiers) { i.Unchecked, i.Real = true, 10 })),

		yes(IsCongressional("DE", 1)), no(IsCongressional("VT", 2)), yes(IsCongressional("OK", 9)), no(IsCongressional("KS", 10)),
		no(IsCongressional("AS", 1)), yes(IsCongressional("TX", 38)),
		yes(AreDistrictGeoids(10, 9)), no(AreDistrictGeoids(10, 8)), no(AreDistrictGeoids(0, 0)),
		yes(Repeats(3, 4)), no(Repeats(4, 5)),
	)
}

func TestLabels(t *testing.T) {
	naming := Unplaced{Rows: 4, Naming: 3, States: 2}
	with := func(change func(*Unplaced)) bool { u := naming; change(&u); return LabelsGiveStates(u) }
	expect(t,
		no(NameWrongState(Labels{Own: 3})), yes(NameWrongState(Labels{Own: 1, Others: 2})), yes(NameWrongState(Labels{Others: 1})),
		no(NameWrongState(Labels{Others: 2})), no(NameWrongState(Labels{Others: 1, Words: 1})), no(NameWrongState(Labels{Others: 1, Spelt: true})),

		yes(LabelsGiveStates(naming)), no(with(func(u *Unplaced) { u.Naming = 2 })),
		yes(with(func(u *Unplaced) { u.Hinted = true })), yes(with(func(u *Unplaced) { u.IsPlan = true })),
		no(with(func(u *Unplaced) { u.Hinted, u.IsPlan = true, true })), no(with(func(u *Unplaced) { u.Hinted, u.AllSenate = true, true })),
		yes(with(func(u *Unplaced) { u.Hinted, u.IsPlan, u.NamesHint = true, true, true })),
		yes(with(func(u *Unplaced) { u.Hinted, u.IsPlan, u.States = true, true, 1 })),

		yes(IsStrayWord(9, 5, 3, 1)), no(IsStrayWord(10, 5, 3, 1)), no(IsStrayWord(9, 5, 3, 0)), yes(IsStrayWord(9, 5, 2, 0)),

		yes(HasOneSeat("AK", 2022)), no(HasOneSeat("AL", 0)),
		yes(HasOneSeat("ND", 0)), yes(HasOneSeat("ND", 1972)), no(HasOneSeat("ND", 1970)),
		yes(HasOneSeat("SD", 0)), yes(HasOneSeat("SD", 1982)), no(HasOneSeat("SD", 1980)),
		yes(HasOneSeat("MT", 1992)), no(HasOneSeat("MT", 1990)), no(HasOneSeat("MT", 2022)),
		yes(HasOneSeat("NV", 1980)), no(HasOneSeat("NV", 1982)), no(HasOneSeat("NV", 0)),

		no(IsMultiMember(1, false, 7)), yes(IsMultiMember(2, false, 2)), no(IsMultiMember(7, true, 7)), yes(IsMultiMember(2, true, 7)),

		yes(SpellingsAreOne(2, 1.25, 1.5)), no(SpellingsAreOne(1, 1, 2)), no(SpellingsAreOne(2, 1.26, 2)), no(SpellingsAreOne(2, 1, 1.49)),
	)
}

func TestElections(t *testing.T) {
	expect(t,
		yes(HoldsRaces(Races{Rows: 3, Familiar: 2, Spelt: 1})), no(HoldsRaces(Races{Rows: 4, Familiar: 2, Spelt: 2})),
		no(HoldsRaces(Races{Rows: 2, Familiar: 2})), yes(HoldsRaces(Races{Rows: 2, Familiar: 2, Headed: true})),

		yes(MayBeRoster(false, 2, 1)), no(MayBeRoster(true, 2, 0)), yes(MayBeRoster(false, 6, 2)), no(MayBeRoster(false, 5, 2)),
		yes(IsTooLongForRoster(3, 0)), no(IsTooLongForRoster(0, 0)), no(IsTooLongForRoster(20, 1)),
		yes(IsTooLongForRoster(22, 7)), no(IsTooLongForRoster(21, 7)),

		yes(ProvesTotal(Subtotal{Equal: true, Marked: true, Others: 2})), yes(ProvesTotal(Subtotal{Equal: true, Marked: true, Candidates: 2})),
		no(ProvesTotal(Subtotal{Equal: true, Marked: true, Others: 1, Candidates: 1})), no(ProvesTotal(Subtotal{Marked: true, Others: 2})),
		yes(ProvesTotal(Subtotal{Equal: true, Others: 2, Votes: 100})), no(ProvesTotal(Subtotal{Equal: true, Others: 2, Votes: 99})),
		no(ProvesTotal(Subtotal{Equal: true, Others: 1, Votes: 100})), no(ProvesTotal(Subtotal{Others: 2, Votes: 100})),

		yes(CouldOvertake(200, 2)), no(CouldOvertake(201, 2)), no(CouldOvertake(0, 0)),
		yes(IsWholeRecount(90, 100)), no(IsWholeRecount(89, 100)),

		yes(NeedsMajority("LA", 1978)), no(NeedsMajority("LA", 1976)), no(NeedsMajority("LA", 2010)), yes(NeedsMajority("LA", 0)),
		yes(SpecialNeedsMajority("TX")), no(SpecialNeedsMajority("NY")),
		yes(NeedsMajority("LA", 2026)), yes(NeedsMajority("ME", 2030)), no(NeedsMajority("NY", 2020)),

		yes(IsPlausibleTurnout(100, 1000)), no(IsPlausibleTurnout(99, 1000)), yes(IsPlausibleTurnout(1200, 1000)),
		no(IsPlausibleTurnout(1201, 1000)), yes(IsPlausibleTurnout(0, 499)), no(IsPlausibleTurnout(500, 9)),
	)
	expect(t,
		is(SeparationOf(Division{Headed: true}), DoesNotSeparate), is(SeparationOf(Division{Headed: true, Seats: 1}), Separates),
		is(SeparationOf(Division{Seats: 2, WinnerInEach: 1}), Separates), is(SeparationOf(Division{Seats: 2, TwoContested: 1}), Separates),
		is(SeparationOf(Division{Seats: 3, TwoContested: 1}), DoesNotSeparate),
		is(SeparationOf(Division{Seats: 4, TwoContested: 1, OneContested: 1}), MaySeparate),
	)
}

func TestRivals(t *testing.T) {
	expect(t,
		yes(AreReturns(9, 1, true, true)), no(AreReturns(9, 0, true, true)),
		yes(AreReturns(9, 5, false, true)), no(AreReturns(9, 4, false, true)), no(AreReturns(9, 9, false, false)),

		yes(AreOneCandidate(Namesakes{true, true, true})), yes(AreOneCandidate(Namesakes{})),
		no(AreOneCandidate(Namesakes{BothHaveParty: true})), no(AreOneCandidate(Namesakes{SharePlace: true})),
	)
}
