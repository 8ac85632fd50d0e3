package report

import (
	"bytes"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/report/internal/figure"
)

// A document is composed once and written twice, as HTML and as Markdown, so
// the two cannot disagree. All its strings are plain text; each format escapes them.
type document struct {
	title, subtitle string
	blocks          []block
	// unshown are figures that have their files, and no place on the page.
	unshown gallery
	// linksToStates is set if each state is to have a page of its own.
	linksToStates bool
}

type (
	htmlWriter struct {
		bytes.Buffer
		images map[string][]byte // by path; the page holds its figures inline
	}
	markdownWriter struct {
		bytes.Buffer
		depth int // of folds
	}
)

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
	// finding is the opening sentences, and then the scale, if there is one, beside some points.
	finding struct {
		question   string // what the headline answers, or ""
		headline   string
		caution    string // stands just under the headline
		paragraphs []string
		answers    []point // to further questions
		scale      *illustration
		points     []point
	}
	// point is a paragraph that starts with a few words in bold.
	point   struct{ lead, text string }
	bullets []string
	// advice is a list that speaks of flags.
	advice []string
	// command has short paths on the page, which is passed around, and exact ones
	// in Markdown, from which it is copied and run.
	command struct{ short, exact string }
	// fold is hidden until opened, except in print.
	fold struct {
		summary string
		blocks  []block
	}
	// box is a short list under a title, which stands out.
	box struct {
		title string
		list  bullets
	}
	// appendix is all that follows the main part.
	appendix []fold
	// key explains a table, in smaller type.
	key     string
	gallery []*illustration
	grid    struct {
		header []string
		rows   [][]cell
		// prose is set if the cells are words, not figures.
		prose bool
		// stacked gives the first cell of a row its own line on a phone.
		stacked bool
		// even gives the columns after the first one width.
		even bool
		// strong has the places of the rows that head the ones below them.
		strong []int
		// links, if there are any, are the pages to which the rows' first cells lead.
		links []string
	}
)

// section puts a heading over some blocks, if there are any.
func section(level int, title string, blocks ...block) []block {
	if len(blocks) == 0 {
		return nil
	}
	return append([]block{heading{level, title}}, blocks...)
}

// foldedAway makes a fold of each section. The blocks must start with a heading of level 2.
func foldedAway(blocks []block) (folds appendix) {
	for _, b := range blocks {
		if h, isHeading := b.(heading); isHeading && h.level == 2 {
			folds = append(folds, fold{summary: h.text})
		} else {
			last := &folds[len(folds)-1]
			last.blocks = append(last.blocks, b)
		}
	}
	return folds
}

const none = "–"

// cell is a value with, perhaps, a note in smaller type: usually its interval.
type cell struct{ text, note string }

// inline is the cell where there is no smaller type.
func (c cell) inline() string {
	if c.note == "" {
		return c.text
	}
	return c.text + " (" + c.note + ")"
}

func (c cell) filled() bool { return c.text != "" && c.text != none || c.note != "" }

func (g grid) withoutEmptyColumns() grid {
	for i := len(g.header) - 1; i > 0; i-- {
		if slices.ContainsFunc(g.rows, func(row []cell) bool { return row[i].filled() }) {
			continue
		}
		g.header = slices.Delete(g.header, i, i+1)
		for r, row := range g.rows {
			g.rows[r] = slices.Delete(row, i, i+1)
		}
	}
	return g
}

func cells(texts ...string) []cell {
	return lists.Map(texts, func(text string) cell { return cell{text: text} })
}

type illustration struct {
	name         string
	chart        *figure.Figure
	caption, alt string
}

// newIllustration gives a chart its text alternative: its title, and then facts.
func newIllustration(name string, chart *figure.Figure, caption string, facts ...string) *illustration {
	return &illustration{name, chart, caption, chart.Title() + ". " + strings.Join(facts, "; ") + "."}
}

func (f *illustration) path(extension string) string { return "figures/" + f.name + extension }

// figuresIn returns the figures that some blocks show, in order.
func figuresIn(blocks []block) gallery {
	var all gallery
	for _, b := range blocks {
		switch b := b.(type) {
		case gallery:
			all = append(all, b...)
		case fold:
			all = append(all, figuresIn(b.blocks)...)
		case appendix:
			all = append(all, lists.FlatMap(b, func(f fold) []*illustration { return figuresIn(f.blocks) })...)
		case finding:
			if b.scale != nil {
				all = append(all, b.scale)
			}
		}
	}
	return all
}
