package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/cmd/internal/store"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

func (a *app) ingestCommand() *cobra.Command {
	return a.stageCommand(&cobra.Command{
		Use:   "ingest",
		Short: "Read and validate districts, elections, units, shapes, plans and ensembles",
		Long: `Ingest reads files as they were downloaded: CSV, .xlsx, Parquet, JSON, GeoJSON or
shapefiles, plain or in .gz or .zip, or - for standard input. It finds columns by
role, says which it chose, and accounts for every row in ingest.json. Where a file
could mean two things, it stops and names the flag that settles it. File flags may repeat.`,
		Example: `  seatbound ingest --example alabama
  seatbound ingest --units Geojson_AL.v06.zip --plan proposal.csv
  seatbound ingest --units counts.csv --shapes precincts.shp --plan districts.shp
  seatbound ingest --districts cvap.csv --elections returns.csv --members roster.csv
  seatbound ingest --elections returns.csv --where 'office=State House'
  seatbound ingest --districts 'book.xlsx#2022' --column bvap='Black adults' --state GA`,
	}, a.ingestStage())
}

// readingFlags are the texts of the flags that need parsing.
type readingFlags struct{ columns, filters, bases, labels []string }

func addIngestFlags(g flagGroup, opts *ingest.Options, texts *readingFlags) {
	list := func(into *[]string, name, usage string) { g.StringArrayVar(into, name, nil, usage) }
	g.under(aboutUnits, func() {
		g.StringVar(&opts.Example, "example", "", "take a bundled `state` as the units: alabama, by county")
	})
	g.under(aboutHistory, func() {
		g.StringVar((*string)(&opts.History), "history", "",
			"the bundled `elections`: house (the default), or chambers for state legislatures")
		list(&opts.Districts, "districts",
			"a `file` of past districts, with their outcomes unless --elections has them")
		list(&opts.Elections, "elections",
			"a `file` of outcomes, a roster of districts, or candidate-level returns")
		list(&opts.Members, "members", "a `file` of Black members' names and states, for returns without race")
	})
	g.under(aboutUnits, func() {
		list(&opts.Units, "units", "a `file` of blocks, precincts or counties, with or without polygons, or a folder of states' files")
		list(&opts.Shapes, "shapes", "a `file` of the units' polygons")
		list(&opts.Graphs, "graph", "a `file` of the units' neighbours, in place of those from polygons")
		list(&opts.Joins, "join", "a `file` of pairs of units to treat as neighbours too")
		list(&opts.Votes, "votes", "a `file` of Democratic and Republican votes, by unit or by district")
		list(&opts.Incumbents, "incumbents", "a `file` of their units or points; no drawn district then has two")
		list(&opts.Blocks, "blocks",
			"a `file` of the units' Census blocks, with each one's unit, its counts, or both")
		g.StringVar(&opts.Place, "place", "", "the `name` of a place that is not a whole state")
		g.BoolVar(&opts.OnlyCovered, "only-covered", false, "keep only the units that the first plan assigns")
	})
	g.under(aboutPlans, func() {
		list(&opts.Plans, "plan",
			"a `file` with a plan to score: its districts, each unit's district, or polygons; or a folder of them")
		list(&texts.labels, "label", labelUsage)
		list(&opts.Ensembles, "ensemble",
			"a `file` of plans that were simulated elsewhere, as districts or as assignments")
	})
	g.under(aboutReading, func() {
		list(&texts.columns, "column",
			"name a column as `ROLE=HEADER`, ROLE=#1 or ROLE=A+B; units:vap=... is for one kind of file")
		list(&texts.filters, "where",
			"keep only the rows with `COLUMN=VALUE`; units:COLUMN=... is for one kind of file")
		g.StringVar(&opts.State, "state", "", "the `state` of files that name none")
		g.Var(whole(&opts.Year), "year", "the election `year` of history that names none")
		g.StringVar(&opts.Shares, "shares", "",
			"the `unit` of share columns, fraction or percent, where values leave doubt")
		list(&texts.bases, "basis", "`who` was counted, as in cvap,any-part or units:vap,alone")
	})
}

func (r *readingFlags) parse(opts *ingest.Options) error {
	for _, text := range r.columns {
		column, err := ingest.ParseColumn(text)
		if err != nil {
			return fmt.Errorf("--column %s: %w", text, err)
		}
		opts.Columns = append(opts.Columns, column)
	}
	for _, text := range r.filters {
		filter, err := ingest.ParseFilter(text)
		if err != nil {
			return fmt.Errorf("--where %s: %w", text, err)
		}
		opts.Where = append(opts.Where, filter)
	}
	for _, text := range r.bases {
		kind, basis, err := ingest.ParseBasis(text)
		if err != nil {
			return fmt.Errorf("--basis %s: %w", text, err)
		}
		earlier := opts.Bases[kind]
		opts.Bases[kind] = ingest.Basis{
			Population: cmp.Or(basis.Population, earlier.Population), Black: cmp.Or(basis.Black, earlier.Black),
		}
	}
	var err error
	opts.Labels, err = parseLabels(r.labels)
	return cmp.Or(err, opts.Validate())
}

const labelUsage = "what the report calls a plan, as `STEM=TEXT`"

func parseLabels(texts []string) (labels []ingest.Label, err error) {
	for _, text := range texts {
		name, label, _ := strings.Cut(text, "=")
		label = strings.TrimSpace(label)
		if name == "" || label == "" {
			return nil, fmt.Errorf("--label %s: want STEM=TEXT, "+
				"where STEM is the plan's file name without its extension", text)
		}
		labels = append(labels, ingest.Label{Name: name, Text: label})
	}
	return labels, nil
}

func (a *app) ingestStage() *stage {
	opts, g := ingest.Options{Stdin: a.stdin, Bases: map[ingest.Kind]ingest.Basis{}}, newFlagGroup()
	var texts readingFlags
	addIngestFlags(g, &opts, &texts)
	return &stage{
		flags: g,
		check: func() error { return texts.parse(&opts) },
		run: func(ctx context.Context, p *pipeline.Pipeline) error {
			opts.FirstPlan, opts.Seats = a.assess, a.seats
			if err := p.Ingest(ctx, opts, g.arguments()); err != nil {
				return err
			}
			a.sayHowRead(&p.Data.Data)
			return nil
		},
		show: a.showInputs,
	}
}

func (a *app) sayHowRead(data *ingest.Data) {
	describe := func(c ingest.Column) string { return fmt.Sprintf("%s=%q", c.Role, c.Header) }
	for _, in := range data.Inputs {
		if strings.HasPrefix(in.Path, "bundled example: ") {
			continue
		}
		columns := lists.Map(in.Columns, describe)
		a.notice(strings.TrimSuffix(fmt.Sprintf("%s: %s; %s", in.Path, in.Format, strings.Join(columns, " ")), "; "))
		for _, text := range in.Notices {
			a.notice(in.Path + ": " + text)
		}
		for _, l := range in.LeftOut {
			a.notice(fmt.Sprintf("%s: left out %s: %s", in.Path, words.Count(l.Rows, "row"), l.Reason))
		}
	}
	a.warn(data.Warnings)
}

func (a *app) showInputs(_ context.Context, p *pipeline.Pipeline) error {
	if a.json {
		return store.EncodeJSON(a.stdout, p.Data)
	}
	var b strings.Builder
	b.WriteString("input\tkind\trows read\tused\tleft out\n")
	for _, in := range p.Data.Inputs {
		name := words.Printable(filepath.Base(in.Path))
		fmt.Fprintf(&b, "%s\t%s\t%d\t%d\t%d\n", name, in.Kind, in.RowsRead, in.RowsUsed, in.RowsLeftOut)
	}
	if len(p.Data.Units) > 0 {
		b.WriteString("\nstate\tunits\tpopulation\tvap\tbvap\n")
	}
	for _, u := range p.Data.Units {
		population := "–"
		if u.Population > 0 {
			population = words.Number(u.Population)
		}
		fmt.Fprintf(&b, "%s\t%s\t%s\t%s\t%s\n",
			u.State, words.Number(u.Count), population, words.Number(u.VAP), words.Number(u.BVAP))
	}
	return words.Align(a.stdout, b.String())
}
