package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/gocarina/gocsv"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/release"
	"github.com/seatbound/seatbound/internal/words"
)

// The tables that ingest stores. Format 1 has no identifiers, assignments,
// neighbours or shapes, and fewer columns in the others, which are therefore found by name.
const (
	districtsName   = "districts.parquet"
	plansName       = "plans.parquet"
	assignmentsName = "assignments.parquet"
	unitsName       = "units.parquet"
	identifiersName = "identifiers.parquet"
	electionsName   = "elections.parquet"
	neighboursName  = "neighbours.parquet"
	shapesName      = "shapes.parquet"
	winnersName     = "winners.csv"

	groupRows = 1 << 18
)

// withCompanions adds to some tables those that complete them.
func withCompanions(tables []string) []string {
	if slices.Contains(tables, plansName) {
		tables = append(slices.Clip(tables), assignmentsName)
	}
	if slices.Contains(tables, unitsName) {
		tables = append(slices.Clip(tables), identifiersName, electionsName, neighboursName, shapesName)
	}
	return tables
}

type storedTable struct {
	name   string
	wanted bool
	write  func(context.Context, io.Writer, *district.Data) error
}

func (p *Pipeline) writeTables(ctx context.Context) error {
	data := &p.Data.Data
	anyUnits := func(test func(district.Units) bool) bool { return slices.ContainsFunc(data.Units, test) }
	isNamed := func(u district.Units) bool { return u.IDs.Len() > 0 || u.Counties != nil }
	tables := slices.DeleteFunc([]storedTable{
		{districtsName, true, writeHistory},
		{plansName, len(data.Plans) > 0, writePlans},
		{unitsName, len(data.Units) > 0, writeUnits},
		{identifiersName, anyUnits(isNamed), writeIdentifiers},
		{assignmentsName, slices.ContainsFunc(data.Plans, hasAssignments), writeAssignments},
		{electionsName, anyUnits(func(u district.Units) bool { return u.Elections != nil }), writeElections},
		{neighboursName, anyUnits(func(u district.Units) bool { return u.Graph != nil }), writeNeighbours},
		{shapesName, anyUnits(func(u district.Units) bool { return u.Shapes != nil }), writeShapes},
		{winnersName, len(data.Winners) > 0, writeWinners},
	}, func(t storedTable) bool { return !t.wanted })
	err := parallel.For(ctx, len(tables), func(i int) error {
		return p.Folder.Write(stageIngest, tables[i].name, func(w io.Writer) error {
			// Arrow panics where a write fails.
			return parallel.Guard(func() error { return tables[i].write(ctx, w, data) })
		})
	})
	for _, t := range tables {
		p.Data.Tables = append(p.Data.Tables, Digest{t.name, p.Folder.Staged(t.name)})
	}
	for i := range data.Ensembles {
		p.Data.Tables = append(p.Data.Tables, Digest{ensembleName(i), p.Folder.Staged(ensembleName(i))})
	}
	p.Data.Geography = geographyOf(data.Units)
	return err
}

func (p *Pipeline) readTable(ctx context.Context, name string) error {
	readers := map[string]func(context.Context) error{
		unitsName: p.readUnits, identifiersName: p.readIdentifiers, assignmentsName: p.readAssignments,
		neighboursName: p.readNeighbours, shapesName: p.readShapes, electionsName: p.readElections,
	}
	if read := readers[name]; read != nil {
		return read(ctx)
	}
	return p.readDistricts(ctx, name)
}

func writeGroup(w io.Writer, note string, columns []columnar.Column) error {
	file, err := columnar.NewWriter(w, note, columns...)
	if err != nil {
		return err
	}
	if err := file.Write(columns...); err != nil {
		return err
	}
	return file.Close()
}

type rowReader func(row []table.Cell) error

// eachRow reads a stored table, which must have at least width columns. start is
// given the columns, and returns what to do with each row.
func (p *Pipeline) eachRow(
	ctx context.Context, name string, width int, start func([]table.Column) rowReader,
) error {
	r, err := table.Open(ctx, p.Folder.Path(name), table.Options{})
	if err != nil {
		return err
	}
	defer r.Close()
	if len(r.Columns()) < width {
		return errors.New("columns are missing")
	}
	for visit := start(r.Columns()); ; {
		row, err := r.Read()
		if err == nil {
			err = visit(row)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// always serves eachRow where the columns have fixed places.
func always(visit rowReader) func([]table.Column) rowReader {
	return func([]table.Column) rowReader { return visit }
}

// named returns a function that gives a row's cell in the named column, which is blank if there is none.
func named(columns []table.Column, name string) func(row []table.Cell) *table.Cell {
	i := slices.Index(columns, table.Column{Name: name})
	if i < 0 {
		blank := &table.Cell{}
		return func([]table.Cell) *table.Cell { return blank }
	}
	return func(row []table.Cell) *table.Cell { return &row[i] }
}

// number is 0 for a null.
func number(cell *table.Cell) float64 {
	value, _ := cell.Plain()
	return value
}

func errMismatch() error { return fmt.Errorf("it does not fit the units in %s", ingestName) }

func writeWinners(_ context.Context, w io.Writer, data *district.Data) error {
	type row struct {
		Year          *int   `csv:"year"`
		State         string `csv:"state"`
		District      string `csv:"district"`
		Candidate     string `csv:"candidate"`
		Black         *int   `csv:"black_winner"`
		FormatVersion int    `csv:"format_version"`
	}
	rows := make([]row, len(data.Winners))
	for i, won := range data.Winners {
		rows[i] = row{
			State: won.State, District: words.SheetSafe(won.District),
			Candidate: words.SheetSafe(won.Candidate), FormatVersion: release.Format,
		}
		if won.Year != 0 {
			rows[i].Year = &won.Year
		}
		if won.Outcome != district.NoOutcome {
			rows[i].Black = new(int(won.Outcome - district.OtherWinner))
		}
	}
	return gocsv.Marshal(&rows, w)
}
