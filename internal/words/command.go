package words

import (
	"runtime"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/internal/lists"
)

// Command joins arguments so that this system's shell reads them back unchanged.
func Command(args []string) string {
	quote := quoteForPOSIX
	if runtime.GOOS == "windows" {
		quote = quoteForWindows
	}
	return strings.Join(lists.Map(args, quote), " ")
}

// isPlain reports whether an argument is made of letters, digits and these marks alone.
func isPlain(arg, marks string) bool {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(marks, r)
	}
	return arg != "" && !strings.ContainsFunc(arg, special)
}

func quoteForPOSIX(arg string) string {
	if isPlain(arg, "-_./,:=%+@") {
		return arg
	}
	return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
}

// quoteForWindows uses double quotes, which both cmd and PowerShell take. Text that
// either would still change is quoted for PowerShell, which counts curly quotes as quotes.
func quoteForWindows(arg string) string {
	switch expands := strings.ContainsAny(arg, "\"“”„$`") || strings.Count(arg, "%") > 1; {
	case expands || strings.HasSuffix(arg, `\`):
		return "'" + strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛").Replace(arg) + "'"
	case isPlain(arg, `-_./\:=%+`):
		return arg
	}
	return `"` + arg + `"`
}
