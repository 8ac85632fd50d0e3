package report

import "github.com/seatbound/seatbound/report/internal/figure"

// A document is composed once and written twice, as HTML and as Markdown, so
// the two cannot disagree. All its strings are plain text; each format escapes them.
type document struct {
	title, subtitle string
	blocks          []block
}

type block interface {
	html(*htmlWriter)
	markdown(*markdownWriter)
}

type (
	heading struct {
		level int
		text  string
	}
	paragraph string
	// finding is the opening sentences; the first is the headline.
	finding []string
	bullets []string
	// cautions is a list that stands out.
	cautions []string
	command  string
	// fold is hidden until opened, except in print.
	fold struct {
		summary string
		blocks  []block
	}
	gallery []*illustration
	grid    struct {
		header []string
		rows   [][]cell
		// prose is set if the cells are words, not figures.
		prose bool
	}
)

// cell is a value with, perhaps, a note in smaller type: usually its interval.
type cell struct{ text, note string }

// inline is the cell where there is no smaller type.
func (c cell) inline() string {
	if c.note == "" {
		return c.text
	}
	return c.text + " (" + c.note + ")"
}

func cells(texts ...string) []cell {
	row := make([]cell, len(texts))
	for i, text := range texts {
		row[i].text = text
	}
	return row
}

type illustration struct {
	name         string
	chart        *figure.Figure
	caption, alt string
	svg          []byte // once drawn
}

func (f *illustration) path(extension string) string { return "figures/" + f.name + extension }
