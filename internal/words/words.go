// Package words writes numbers, lists and users' text for people to read.
package words

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
)

// Number writes a count with thousands separators, and at most two decimals.
func Number[T int | int64 | float64](n T) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(float64(n), 'f', 2, 64), ".")
	for i := len(whole) - 3; i > 0 && whole[i-1] != '-'; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	fraction = strings.TrimRight(fraction, "0")
	if fraction != "" {
		return whole + "." + fraction
	}
	return whole
}

// AtMostPeople writes the most people that a district may have. It keeps 2,000 × 1.005 from being 2,009.
func AtMostPeople(most float64) string { return Number(math.Floor(most * (1 + 1e-12))) }

// Count writes "1 seat" or "2 seats".
func Count(n int, noun string) string { return Amount(Number(n), noun) }

// Amount is Count for a number that is already written.
func Amount(number, noun string) string {
	if number != "1" {
		noun += "s"
	}
	return number + " " + noun
}

// Percent writes a share to one decimal: 25.9%, 30%.
func Percent(share float64) string { return percent(share, 1) }

// Percents writes two shares with as many decimals as it takes to tell them apart.
func Percents(a, b float64) (string, string) {
	decimals := 1
	for decimals < 14 && a != b && percent(a, decimals) == percent(b, decimals) {
		decimals++
	}
	return percent(a, decimals), percent(b, decimals)
}

// FinePercent writes a small share, such as a population deviation, to three figures.
func FinePercent(share float64) string {
	if share == 0 {
		return "0%"
	}
	return percent(share, min(max(2-int(math.Floor(math.Log10(math.Abs(100*share)))), 1), 4))
}

// nudge undoes the error of writing a decimal in binary, before it is rounded one way.
const nudge = 1e-9

// PercentUp writes a tolerance that plans are within: in full, or else rounded up so that they are.
func PercentUp(share float64) string {
	return fmt.Sprintf("%.10g%%", math.Ceil(share*1e6-nudge)/1e4+0) // + 0 turns −0 into 0
}

// PercentDown writes a tolerance that a proof covers: in full, or else rounded toward fewer plans.
func PercentDown(share float64) string {
	return fmt.Sprintf("%.10g%%", math.Floor(share*1e6+nudge)/1e4)
}

// FinePercentUp is PercentUp to three figures.
func FinePercentUp(share float64) string {
	const maxDecimals = 6
	if share <= 0 {
		return "0%"
	}
	scale := math.Pow(10, min(2-math.Floor(math.Log10(share)), maxDecimals))
	return FinePercent(math.Ceil(share*scale-nudge) / scale)
}

func percent(share float64, decimals int) string {
	text := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(100*share, 'f', decimals, 64), "0"), ".")
	if text == "-0" {
		text = "0"
	}
	return text + "%"
}

// List writes "a, b and c", naming at most limit items.
func List(items []string, limit int) string {
	if len(items) > limit {
		return fmt.Sprintf("%s and %s more", strings.Join(items[:limit], ", "), Number(len(items)-limit))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Clip shortens text to at most limit characters, keeping both ends.
func Clip(text string, limit int) string {
	runes := []rune(text)
	if len(runes) <= limit {
		return text
	}
	return string(runes[:limit/2]) + "…" + string(runes[len(runes)-(limit-1)/2:])
}

// Printable replaces the characters that a terminal would obey, XML would
// reject, or that reorder the text around them.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\t' || r == '\r':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xFFFE || r == 0xFFFF:
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// SheetSafe puts an apostrophe before text that a spreadsheet would run as a formula.
func SheetSafe(text string) string {
	if trimmed := strings.TrimLeft(text, " \t\r\n"); trimmed != "" && strings.IndexByte("=+-@", trimmed[0]) >= 0 {
		return "'" + text
	}
	return text
}

// FromPercent returns the share that a percent stands for, as if it had been
// written as a fraction: 25.9/100 is not quite 0.259.
func FromPercent(percent float64) float64 {
	share, err := strconv.ParseFloat(strconv.FormatFloat(percent, 'f', -1, 64)+"e-2", 64)
	if err != nil {
		return percent / 100
	}
	return share
}

// Align writes tab-separated lines as columns.
func Align(w io.Writer, text string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(table, text); err != nil {
		return err
	}
	return table.Flush()
}
