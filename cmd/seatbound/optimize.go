package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seatbound/seatbound/cmd/internal/cache"
	"github.com/seatbound/seatbound/cmd/internal/pipeline"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/optimize/snk"
)

func (a *app) optimizeCommand() *cobra.Command {
	return a.stageCommand(&cobra.Command{
		Use:   "optimize",
		Short: "Score the plans, and compute the ceilings and their intervals",
		Long: `Optimize scores each plan under the stored model, solves each state's knapsack,
proves a unit ceiling where there are units, and writes solution.json.

Given the units' neighbours, --sample draws plans with no use of race, and
--search finds the best plan that it can and proves how little lies above it.
Both follow the same rules, which --like-plan takes from the first plan.

--keep, --limit, --require and --max-move ask how far each scored plan could go
under rules for its own districts.`,
		Example: `  seatbound optimize
  seatbound optimize --sample settled --search --like-plan --match-safety --scenarios
  seatbound optimize --sample 10000 --party-seats dem:2 --min-core 50%
  seatbound optimize --search --objective majority --max-cut-edges none
  seatbound optimize --states AL,GA --min 5% --max 65%
  seatbound optimize --bounds units --tolerance 5% --seats 180
  seatbound optimize --states AL --keep 7 --require 2:50%
  seatbound optimize --states AL --max-move 5%`,
	}, a.optimizeStage())
}

func (a *app) optimizeStage() *stage {
	opts, g := optimize.DefaultOptions(), newFlagGroup()
	var require, limits, parties []string
	var cacheDir string
	g.under(aboutProblem, func() {
		addProblemFlags(g, &opts)
		g.BoolVar(&a.assess, "assess", false,
			"settle each place as assess does: by its first plan, with all that its data allow")
	})
	g.under(aboutResults, func() {
		g.Var(whole(&opts.Draws), "draws", "the `number` of draws behind the intervals; 0 for none")
		g.Var(whole(&opts.Seed), "seed", "the `seed` of the draws, the sample and the search")
		g.BoolVar(&opts.Scenarios, "scenarios", false, "score the plans and samples under other curves, elections and swings")
		g.StringVar(&cacheDir, "cache", "",
			"the `folder` where samples, searches and proofs are kept "+
				"(default a hidden one in --dir, for the latest run)")
	})
	g.under(aboutSample, func() { addSampleFlags(g, &opts.Sample) })
	g.under(aboutSearch, func() { addSearchFlags(g, &opts) })
	g.under(aboutRules, func() { addRuleFlags(g, &opts, &parties) })
	g.under(aboutRestrictions, func() {
		r := &opts.Restrictions
		g.StringSliceVar(&r.Keep, "keep", nil, "keep these `districts` as they are, as in 7 or AL-7")
		g.StringArrayVar(&limits, "limit", nil, "bound one district, as `DISTRICT=MIN:MAX`")
		g.StringArrayVar(&require, "require", nil, "require some districts to reach a share, as `COUNT:SHARE`")
		g.Var(optional(&r.MaxMove, share), "max-move", "the most by which any district's share may change")
		addEffortFlags(g, &r.Gap, &r.MaxNodes)
	})
	return &stage{
		flags: g, needsFolder: true,
		check: func() error {
			a.seats = opts.Seats
			if a.assess {
				opts.Assess = heldBack(g, opts)
			}
			err := cmp.Or(checkOptimizeFlags(g, opts), parseRules(&opts.Restrictions, require, limits))
			if err := cmp.Or(err, parsePartySeats(&opts, parties)); err != nil {
				return err
			}
			err = opts.Validate()
			a.started = errors.Is(err, snk.ErrInfeasible)
			return err
		},
		run: func(ctx context.Context, p *pipeline.Pipeline) error {
			return a.optimize(ctx, p, g, &opts, cacheDir)
		},
		show: a.showSolution,
	}
}

// heldBack is what the flags turn off.
func heldBack(g flagGroup, opts optimize.Options) *optimize.Assessment {
	return &optimize.Assessment{
		NoSample:      g.Changed("sample") && opts.Sample.Plans == 0 && !opts.Sample.Auto,
		NoSearch:      g.Changed("search") && !opts.Search,
		NoLikePlan:    g.Changed("like-plan") && !opts.LikePlan,
		NoMatchParty:  g.Changed("match-party") && !opts.MatchParty,
		NoMatchSafety: g.Changed("match-safety") && !opts.MatchSafety,
		NoScenarios:   g.Changed("scenarios") && !opts.Scenarios,
	}
}

// optimize records the flags that pin the problems, which leaves out the cache, since that changes no result.
func (a *app) optimize(
	ctx context.Context, p *pipeline.Pipeline, g flagGroup, opts *optimize.Options, cacheDir string,
) error {
	asked, chains := *opts, opts.Sample.Chains
	if a.assess && !g.Changed("effort") {
		asked.Effort = 0
	}
	if !g.Changed("chains") && (asked.Sample.Settled || a.assess && !g.Changed("sample")) {
		asked.Sample.Chains = 0
	}
	if err := p.Settle(ctx, asked, a.reports); err != nil {
		return err
	}
	pin := func(pinned optimize.Options) []string {
		g.record(func() {
			*opts = pinned
			opts.Effort, opts.Sample.Chains = cmp.Or(pinned.Effort, 1), cmp.Or(pinned.Sample.Chains, chains)
		})
		g.Lookup("assess").Changed, g.Lookup("cache").Changed = pinned.Assess != nil, false
		return g.arguments()
	}
	kept := cache.Open(cmp.Or(cacheDir, filepath.Join(a.dir, cache.DefaultName)))
	if cacheDir == "" {
		a.afterCommit = kept.Prune
	} else if err := os.MkdirAll(cacheDir, 0o777); err != nil {
		return fmt.Errorf("--cache: %w", err)
	}
	err := p.Optimize(ctx, kept, pin)
	if p.UpToDate {
		a.afterCommit = nil // the cache's entries are still those of the latest run
		a.say("note: the samples, searches and proofs in " + a.dir + " are up to date")
	}
	for _, line := range kept.Notices() {
		a.say("note: " + line)
	}
	return err
}

func addProblemFlags(g flagGroup, opts *optimize.Options) {
	g.Var(share(&opts.Min), "min", "the least Black share that a district may have")
	g.Var(share(&opts.Max), "max", "the greatest Black share that a district may have")
	g.StringVar(&opts.Bounds, "bounds", "",
		"take each state's bounds from a `source`: observed (its plans) or units")
	g.StringSliceVar(&opts.States, "states", nil,
		"analyse only these `states`; south and deep-south are names too")
	g.Var(whole(&opts.Seats), "seats", "the `number` of seats, for one state without a plan")
	g.Var(optional(&opts.Tolerance, share), "tolerance",
		"how far from the ideal population a district may be (default 0.5%, or as the plans need)")
}

func addSampleFlags(g flagGroup, sample *optimize.SampleOptions) {
	sample.Chains = 4
	g.Var(sampleSize(sample), "sample",
		"draw this `number` of plans with no use of race; auto until they mix, or settled until they agree")
	g.StringVar(&sample.Sampler, "sampler", optimize.ReCom, "the sample's `method`: recom or merge-split")
	g.Var(whole(&sample.Chains), "chains", "the `number` of independent chains, which is 8 for a settled sample")
	g.BoolVar(&sample.KeepCounties, "keep-counties", false, "prefer sampled plans that leave counties whole")
	g.Var(whole(&sample.Save), "save-plans", "write the assignments of this `number` of sampled plans")
}

func addSearchFlags(g flagGroup, opts *optimize.Options) {
	opts.Effort = 1
	g.BoolVar(&opts.Search, "search", false, "search for the best contiguous plan, and prove a ceiling above it")
	g.StringVar(&opts.Objective, "objective", optimize.MostExpected,
		"`what` to maximise: expected seats, or majority for districts above 50%")
	g.Var(number(&opts.Effort), "effort", "search this many times as long")
	g.Var(optional(&opts.MaxCutEdges, cutEdges), "max-cut-edges",
		"limit the search and its ceiling, or none (default the first plan's, else the sample's median)")
}

func addRuleFlags(g flagGroup, opts *optimize.Options, parties *[]string) {
	g.Var(optional(&opts.MaxCountySplits, whole[int]), "max-county-splits",
		"the most county splits; the sample then prefers whole counties")
	g.Var(optional(&opts.MinPolsbyPopper, number), "min-polsby-popper", "the least mean Polsby-Popper score")
	g.StringArrayVar(parties, "party-seats", nil,
		"as `PARTY:COUNT[:SHARE]`, the least districts that give dem or rep over SHARE (50%) of the vote")
	g.Var(optional(&opts.MinCore, share), "min-core",
		"how much of each of the first plan's districts stays together")
	g.BoolVar(&opts.LikePlan, "like-plan", false,
		"take the limits on cut edges, county splits and Polsby-Popper from the first plan")
	g.BoolVar(&opts.MatchParty, "match-party", false, "draw another sample with each plan's party split, for up to three")
	g.BoolVar(&opts.MatchSafety, "match-safety", false, "as --match-party, with each party's seats as safe as the plan's")
}

// checkOptimizeFlags refuses what the options would allow, but no one can have meant.
func checkOptimizeFlags(g flagGroup, opts optimize.Options) error {
	switch {
	case g.Changed("seats") && opts.Seats == 0:
		return errors.New("--seats must be at least 1")
	case opts.Sample.Chains == 0 || opts.Effort == 0:
		return errors.New("--chains and --effort must be above 0")
	}
	sampling := opts.Sample.Plans > 0 || opts.Sample.Auto || opts.Assess != nil && !opts.Assess.NoSample
	searching := opts.Search || opts.Assess != nil && !opts.Assess.NoSearch
	return cmp.Or(g.exclude("bounds", "min", "max"),
		checkEffort(opts.Restrictions.Gap, opts.Restrictions.MaxNodes),
		g.need(sampling, "--sample", "sampler", "chains", "keep-counties", "save-plans"),
		g.need(searching, "--search", "effort"),
		g.need(sampling || searching, "--sample or --search", "max-county-splits"))
}

func parsePartySeats(opts *optimize.Options, texts []string) error {
	for _, text := range texts {
		party, rest, _ := strings.Cut(text, ":")
		count, level, hasShare := strings.Cut(rest, ":")
		if !hasShare {
			level = "50%"
		}
		n, err1 := strconv.Atoi(count)
		share, err2 := parseShare(level)
		if err1 != nil || err2 != nil || share == 0 {
			return fmt.Errorf("--party-seats %s: want dem or rep, a count, and perhaps a share, as in dem:2:55%%",
				text)
		}
		opts.PartySeats = append(opts.PartySeats, optimize.PartySeats{
			Party: strings.ToLower(party), Count: n, Share: share,
		})
	}
	return nil
}

func parseRules(rules *optimize.Restrictions, requirements, limits []string) error {
	if len(requirements) > 1 {
		return errors.New("--require can be given only once; --limit can bound further districts")
	}
	for _, require := range requirements {
		count, level, _ := strings.Cut(require, ":")
		var err1, err2 error
		rules.RequireCount, err1 = strconv.Atoi(count)
		rules.RequireShare, err2 = parseShare(level)
		if err1 != nil || err2 != nil || rules.RequireCount < 1 {
			return fmt.Errorf("--require %s: want a count and a share, as in 2:50%%", require)
		}
	}
	for _, text := range limits {
		district, bounds, _ := strings.Cut(text, "=")
		least, most, _ := strings.Cut(bounds, ":")
		lo, err1 := parseShare(least)
		hi, err2 := parseShare(most)
		if err1 != nil || err2 != nil {
			return fmt.Errorf("--limit %s: want a district and two shares, as in 7=50%%:60%%", text)
		}
		rules.Limits = append(rules.Limits, optimize.Limit{District: district, Min: lo, Max: hi})
	}
	return nil
}
