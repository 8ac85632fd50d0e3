package report

import (
	"context"
	"errors"
	"slices"

	"github.com/seatbound/seatbound/internal/parallel"
)

// Render returns report.html, report.md, the tables as CSV and Parquet, and the
// figures as SVG and PNG.
func Render(ctx context.Context, in Input) ([]File, error) {
	if in.Data == nil || in.Model == nil || in.Solution == nil || len(in.Solution.States) == 0 {
		return nil, errors.New("a report needs data, a model and a solution with at least one state")
	}
	doc, err := compose(ctx, in)
	if err != nil {
		return nil, err
	}
	images, err := drawFigures(ctx, append(figuresIn(doc.blocks), doc.unshown...))
	if err != nil {
		return nil, err
	}
	tables, err := dataFiles(in.Solution)
	if err != nil {
		return nil, err
	}
	pages := []File{{"report.html", doc.html(images)}, {"report.md", doc.markdown()}}
	return slices.Concat(pages, tables, images), nil
}

func drawFigures(ctx context.Context, figures gallery) ([]File, error) {
	images := make([]File, 2*len(figures))
	err := parallel.For(ctx, len(figures), func(i int) error {
		f := figures[i]
		svg, err := f.chart.SVG(f.alt)
		if err != nil {
			return err
		}
		png, err := f.chart.PNG()
		images[2*i], images[2*i+1] = File{f.path(".svg"), svg}, File{f.path(".png"), png}
		return err
	})
	return images, err
}
