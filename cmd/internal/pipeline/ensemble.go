package pipeline

import (
	"context"
	"fmt"

	"github.com/seatbound/seatbound/cmd/internal/columnar"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
)

func ensembleName(index int) string { return fmt.Sprintf("ensemble-%d.parquet", index+1) }

// shareSpool stores ensembles' shares as ingest reads them, a row group at a time.
type shareSpool struct {
	folder *store.Folder
	index  int
	file   *store.File
	writer *columnar.Writer

	plans                     []int32
	shares, margins, hispanic []float64
}

func (s *shareSpool) columns() []columnar.Column {
	return []columnar.Column{
		columnar.Integers("plan", s.plans), columnar.Floats("share", s.shares),
		columnar.Floats("margin", s.margins), columnar.Floats("hispanic", s.hispanic),
	}
}

func (s *shareSpool) add(ensemble int, d district.Simulated) (err error) {
	if s.file == nil || ensemble != s.index {
		if err := s.finish(); err != nil {
			return err
		}
		s.index = ensemble
		if s.file, err = s.folder.Create(stageIngest, ensembleName(ensemble)); err != nil {
			return err
		}
		const about = "a row for each district of each plan; plans count from 1"
		if s.writer, err = columnar.NewWriter(s.file, about, s.columns()...); err != nil {
			return err
		}
	}
	if len(s.plans) == groupRows {
		if err := parallel.Guard(s.flush); err != nil {
			return s.file.Finish(err)
		}
	}
	s.plans, s.shares = append(s.plans, int32(d.Plan+1)), append(s.shares, d.Share)
	s.margins, s.hispanic = append(s.margins, d.Margin), append(s.hispanic, d.Hispanic)
	return nil
}

func (s *shareSpool) flush() error {
	err := s.writer.Write(s.columns()...)
	s.plans, s.shares, s.margins, s.hispanic = s.plans[:0], s.shares[:0], s.margins[:0], s.hispanic[:0]
	return err
}

func (s *shareSpool) finish() error {
	if s.file == nil {
		return nil
	}
	return s.file.Finish(parallel.Guard(func() error {
		if err := s.flush(); err != nil {
			return err
		}
		return s.writer.Close()
	}))
}

// attachEnsembles lets optimize stream the stored shares.
func (p *Pipeline) attachEnsembles(ctx context.Context) error {
	for i := range p.Data.Ensembles {
		e, name := &p.Data.Ensembles[i], ensembleName(i)
		if err := p.checkTable(name); err != nil {
			return err
		}
		columns := 2 + lists.OneIf(e.HasMargins) // an earlier format may have no more
		if e.FromUnits {
			columns = 4
		}
		e.Attach(func(visit func(district.Simulated)) error {
			rows := 0
			err := p.eachRow(ctx, name, columns, always(func(row []table.Cell) error {
				var values [4]float64
				for j := range columns {
					values[j] = number(&row[j])
				}
				if plan := int(values[0]); plan >= 1 && plan <= e.Plans {
					rows++
					visit(district.Simulated{
						Plan: plan - 1, Share: values[1], Margin: values[2], Hispanic: values[3],
					})
				}
				return nil
			}))
			if err == nil && rows != e.Plans*e.Seats {
				err = p.damaged(name, stageIngest,
					fmt.Errorf("it does not have the plans that %s records", ingestName))
			}
			return err
		})
	}
	return nil
}
