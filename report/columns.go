package report

// A new column goes just before format_version, so that the others keep their
// places. A results folder knows its own tables by that last heading.
//
// Optional fields carry omitstats: parquet-go miscounts their nulls, and DuckDB
// would believe it.

type seatRow struct {
	State         string   `csv:"state" parquet:"name=state, type=BYTE_ARRAY, convertedtype=UTF8"`
	Plan          *string  `csv:"plan" parquet:"name=plan, type=BYTE_ARRAY, convertedtype=UTF8, repetitiontype=OPTIONAL, omitstats=true"`
	Seats         int64    `csv:"seats" parquet:"name=seats, type=INT64"`
	Share         float64  `csv:"share" parquet:"name=share, type=DOUBLE"`
	Expected      *float64 `csv:"expected" parquet:"name=expected, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Ceiling       *float64 `csv:"ceiling" parquet:"name=ceiling, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	ExpectedLow   *float64 `csv:"expected_low" parquet:"name=expected_low, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	ExpectedHigh  *float64 `csv:"expected_high" parquet:"name=expected_high, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	CeilingLow    *float64 `csv:"ceiling_low" parquet:"name=ceiling_low, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	CeilingHigh   *float64 `csv:"ceiling_high" parquet:"name=ceiling_high, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Gap           *float64 `csv:"gap" parquet:"name=gap, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	GapLow        *float64 `csv:"gap_low" parquet:"name=gap_low, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	GapHigh       *float64 `csv:"gap_high" parquet:"name=gap_high, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	UnitCeiling   *float64 `csv:"unit_ceiling" parquet:"name=unit_ceiling, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Floor         *float64 `csv:"floor" parquet:"name=floor, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Proportional  float64  `csv:"proportional" parquet:"name=proportional, type=DOUBLE"`
	Won           *int64   `csv:"won" parquet:"name=won, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	WonYear       *int64   `csv:"won_year" parquet:"name=won_year, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	MajorityBlack *int64   `csv:"majority_black" parquet:"name=majority_black, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	Deviation     *float64 `csv:"deviation" parquet:"name=deviation, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Percentile    *float64 `csv:"percentile" parquet:"name=percentile, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Min           float64  `csv:"min" parquet:"name=min, type=DOUBLE"`
	Max           float64  `csv:"max" parquet:"name=max, type=DOUBLE"`
	Example       bool     `csv:"example" parquet:"name=example, type=BOOLEAN"`

	Found             bool     `csv:"found" parquet:"name=found, type=BOOLEAN"`
	Label             *string  `csv:"label" parquet:"name=label, type=BYTE_ARRAY, convertedtype=UTF8, repetitiontype=OPTIONAL, omitstats=true"`
	DemocraticLeaning *int64   `csv:"democratic_leaning" parquet:"name=democratic_leaning, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	Contiguous        *bool    `csv:"contiguous" parquet:"name=contiguous, type=BOOLEAN, repetitiontype=OPTIONAL, omitstats=true"`
	CutEdges          *int64   `csv:"cut_edges" parquet:"name=cut_edges, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	CountySplits      *int64   `csv:"county_splits" parquet:"name=county_splits, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	PolsbyPopper      *float64 `csv:"polsby_popper" parquet:"name=polsby_popper, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Reock             *float64 `csv:"reock" parquet:"name=reock, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	SamplePercentile  *float64 `csv:"sample_percentile" parquet:"name=sample_percentile, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	SampleMedian      *float64 `csv:"sample_median" parquet:"name=sample_median, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	SampleLow         *float64 `csv:"sample_low" parquet:"name=sample_low, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	SampleHigh        *float64 `csv:"sample_high" parquet:"name=sample_high, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	MaxCutEdges       *int64   `csv:"max_cut_edges" parquet:"name=max_cut_edges, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	CompactCeiling    *float64 `csv:"compact_ceiling" parquet:"name=compact_ceiling, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	MajorityCeiling   *int64   `csv:"majority_ceiling" parquet:"name=majority_ceiling, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	RegionalExpected  *float64 `csv:"regional_expected" parquet:"name=regional_expected, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	RegionalLow       *float64 `csv:"regional_low" parquet:"name=regional_low, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	RegionalHigh      *float64 `csv:"regional_high" parquet:"name=regional_high, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`

	SeatsLow  *int64 `csv:"seats_range_low" parquet:"name=seats_range_low, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	SeatsHigh *int64 `csv:"seats_range_high" parquet:"name=seats_range_high, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`

	SampleMean        *float64 `csv:"sample_mean" parquet:"name=sample_mean, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	PartySampleMedian *float64 `csv:"party_sample_median" parquet:"name=party_sample_median, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Change            *float64 `csv:"change" parquet:"name=change, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`

	FormatVersion int64 `csv:"format_version" parquet:"name=format_version, type=INT64"`
}

type districtRow struct {
	State           string   `csv:"state" parquet:"name=state, type=BYTE_ARRAY, convertedtype=UTF8"`
	Plan            string   `csv:"plan" parquet:"name=plan, type=BYTE_ARRAY, convertedtype=UTF8"`
	District        string   `csv:"district" parquet:"name=district, type=BYTE_ARRAY, convertedtype=UTF8"`
	Share           float64  `csv:"share" parquet:"name=share, type=DOUBLE"`
	Chance          float64  `csv:"chance" parquet:"name=chance, type=DOUBLE"`
	Population      *float64 `csv:"population" parquet:"name=population, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Deviation       *float64 `csv:"deviation" parquet:"name=deviation, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	VAP             *float64 `csv:"vap" parquet:"name=vap, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	RestrictedShare *float64 `csv:"restricted_share" parquet:"name=restricted_share, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Example         bool     `csv:"example" parquet:"name=example, type=BOOLEAN"`

	Found           bool     `csv:"found" parquet:"name=found, type=BOOLEAN"`
	DemocraticShare *float64 `csv:"democratic_share" parquet:"name=democratic_share, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Pieces          *int64   `csv:"pieces" parquet:"name=pieces, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`
	PolsbyPopper    *float64 `csv:"polsby_popper" parquet:"name=polsby_popper, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	Reock           *float64 `csv:"reock" parquet:"name=reock, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`

	DemocraticChance *float64 `csv:"democratic_chance" parquet:"name=democratic_chance, type=DOUBLE, repetitiontype=OPTIONAL, omitstats=true"`
	DemocraticWins   *int64   `csv:"democratic_wins" parquet:"name=democratic_wins, type=INT64, repetitiontype=OPTIONAL, omitstats=true"`

	FormatVersion int64 `csv:"format_version" parquet:"name=format_version, type=INT64"`
}
