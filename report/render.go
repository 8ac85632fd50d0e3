package report

import (
	"context"
	"errors"
	"slices"
)

// Render returns report.html, report.md, the tables as CSV and Parquet, and the
// figures as SVG and PNG. Of several states with units, each also has a page in states/.
func Render(ctx context.Context, in Input) ([]File, error) {
	if in.Data == nil || in.Model == nil || in.Solution == nil || len(in.Solution.States) == 0 {
		return nil, errors.New("a report needs data, a model and a solution with at least one state")
	}
	doc, err := compose(ctx, in)
	if err != nil {
		return nil, err
	}
	images, err := drawFigures(ctx, append(figuresIn(doc.blocks), doc.unshown...), func(string) bool { return true })
	if err != nil {
		return nil, err
	}
	tables, err := dataFiles(in.Solution)
	if err != nil {
		return nil, err
	}
	pages := []File{{"report.html", doc.html(images)}, {"report.md", doc.markdown()}}
	if doc.linksToStates {
		own, err := statePages(ctx, in)
		return slices.Concat(pages, tables, images, own), err
	}
	return slices.Concat(pages, tables, images), nil
}
