package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/optimize/snk"
)

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, errors.New("it must be a finite number")
	}
	return x, nil
}

func parseShare(text string) (float64, error) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, err := parseNumber(digits)
	if percent {
		x = words.FromPercent(x)
	}
	if err != nil || x < 0 || x > 1 {
		return 0, errors.New("it must be a finite share from 0 to 1, written as in 0.35 or 35%")
	}
	return x + 0, nil
}

// parseWhole reads a decimal integer. pflag's own would read 010 as 8.
func parseWhole[T int | uint64](text string) (T, error) {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil || T(n) < 0 {
		return 0, errors.New("it must be a whole number, and not negative")
	}
	return T(n), nil
}

// value is a flag's link to the setting that it holds.
type value struct {
	kind string
	get  func() string
	set  func(text string) error
}

func (v value) Type() string          { return v.kind }
func (v value) String() string        { return v.get() }
func (v value) Set(text string) error { return v.set(text) }

func bind[T int | uint64 | float64](into *T, kind string, parse func(string) (T, error)) value {
	return value{kind, func() string { return fmt.Sprint(*into) }, func(text string) (err error) {
		*into, err = parse(text)
		return err
	}}
}

func number(into *float64) value          { return bind(into, "number", parseNumber) }
func share(into *float64) value           { return bind(into, "share", parseShare) }
func whole[T int | uint64](into *T) value { return bind(into, "number", parseWhole[T]) }

func cutEdges(into *int) value {
	get := func() string {
		if *into == optimize.NoLimit {
			return "none"
		}
		return strconv.Itoa(*into)
	}
	return value{"number", get, func(text string) error {
		if strings.EqualFold(text, "none") {
			*into = optimize.NoLimit
		} else if whole(into).Set(text) != nil {
			return errors.New("it must be a whole number that is not negative, or none")
		}
		return nil
	}}
}

func sampleSize(into *optimize.SampleOptions) value {
	get := func() string {
		if into.Auto && into.Settled {
			return "settled"
		} else if into.Auto {
			return "auto"
		}
		return strconv.Itoa(into.Plans)
	}
	return value{"number", get, func(text string) error {
		into.Plans, into.Auto, into.Settled = 0, text == "auto" || text == "settled", text == "settled"
		if !into.Auto && whole(&into.Plans).Set(text) != nil {
			return errors.New("it must be a whole number that is not negative, or auto, or settled")
		}
		return nil
	}}
}

// optional is for a setting that is nil unless its flag is given.
func optional[T int | float64](into **T, kind func(*T) value) value {
	held := new(T)
	v := kind(held)
	get := func() string {
		*held = *cmp.Or(*into, held)
		return v.get()
	}
	return value{v.kind, get, func(text string) error {
		*into = held
		return v.set(text)
	}}
}

// flagGroup is the flags of one stage.
type flagGroup struct{ *pflag.FlagSet }

func newFlagGroup() flagGroup {
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	set.SortFlags = false
	return flagGroup{set}
}

// under puts the flags that declare adds under a heading of the help.
func (g flagGroup) under(heading string, declare func()) {
	declare()
	g.VisitAll(func(f *pflag.Flag) {
		if f.Annotations == nil {
			f.Annotations = map[string][]string{heading: nil}
		}
	})
}

// arguments returns the flags that were given, in a fixed order, for the record.
func (g flagGroup) arguments() []string {
	var args []string
	g.VisitAll(func(f *pflag.Flag) {
		if !f.Changed {
			return
		}
		if f.NoOptDefVal != "" { // a switch takes a value only after =
			args = append(args, strings.TrimSuffix("--"+f.Name+"="+f.Value.String(), "="+f.NoOptDefVal))
			return
		}
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
			if f.Value.Type() != "stringArray" {
				values = []string{strings.Join(values, ",")}
			}
		}
		for _, value := range values {
			args = append(args, "--"+f.Name, value)
		}
	})
	return args
}

// record makes a change to the settings, and counts each flag whose value that changes as given.
func (g flagGroup) record(change func()) {
	var before []string
	g.VisitAll(func(f *pflag.Flag) { before = append(before, f.Value.String()) })
	change()
	g.VisitAll(func(f *pflag.Flag) { f.Changed, before = f.Changed || f.Value.String() != before[0], before[1:] })
}

func (g flagGroup) exclude(name string, others ...string) error {
	for _, other := range others {
		if g.Changed(name) && g.Changed(other) {
			return fmt.Errorf("--%s cannot be used with --%s", other, name)
		}
	}
	return nil
}

// need refuses any of names unless what they act on was asked for. A switch may always be turned off.
func (g flagGroup) need(asked bool, what string, names ...string) error {
	for _, name := range names {
		if g.Changed(name) && g.Lookup(name).Value.String() != "false" && !asked {
			return fmt.Errorf("--%s needs %s", name, what)
		}
	}
	return nil
}

// curveFlags give a curve that is not fitted.
type curveFlags struct {
	link, model string
	beta, beta0 float64
}

func (c *curveFlags) add(g flagGroup, modelUsage string) {
	g.StringVar(&c.link, "link", "probit", "the curve's `shape`: probit, logit or cauchit")
	g.Var(number(&c.beta), "beta", "the slope of a given curve")
	g.Var(number(&c.beta0), "beta0", "the offset of a given curve, F(beta*share - beta0)")
	g.StringVar(&c.model, "model", "", modelUsage+publishedNames())
}

func publishedNames() string {
	return strings.Join(lists.Map(calibrate.Published(), func(m *calibrate.Model) string { return m.Name }), ", ")
}

func (c *curveFlags) published() *calibrate.Model {
	isNamed := func(m *calibrate.Model) bool { return strings.EqualFold(m.Name, c.model) }
	return lists.First(calibrate.Published(), isNamed)
}

// addEffortFlags limits the search for districts that differ.
func addEffortFlags(g flagGroup, gap *float64, nodes *int) {
	*gap, *nodes = snk.DefaultGap, snk.DefaultMaxNodes
	g.Var(number(gap), "gap", "stop the search within this many seats of its bound")
	g.Var(whole(nodes), "max-nodes", "stop the search after this many steps, with the gap it has reached")
}

func checkEffort(gap float64, nodes int) error {
	if gap <= 0 || nodes <= 0 {
		return errors.New("--gap and --max-nodes must be positive")
	}
	return nil
}
