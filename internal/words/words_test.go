package words

import "testing"

func TestWording(t *testing.T) {
	above, below := Percents(0.30004, 0.3)
	for _, c := range [][2]string{
		{Number(-123456.5), "-123,456.5"}, {Number(999), "999"}, {Count(1, "seat"), "1 seat"}, {Count(1000, "seat"), "1,000 seats"},
		{Percent(0.259), "25.9%"}, {Percent(1), "100%"}, {Percent(-1e-9), "0%"}, {FinePercent(0.004475), "0.448%"}, {above + " " + below, "30.004% 30%"},
		{List([]string{"a", "b", "c"}, 3), "a, b and c"}, {List([]string{"a", "b", "c"}, 1), "a and 2 more"}, {Clip("abcdéfghij", 6), "abc…ij"},
		{SheetSafe(" @x"), "' @x"}, {SheetSafe("a=b"), "a=b"}, {Command([]string{"a=#1", "it's", "", "5%"}), `'a=#1' 'it'\''s' '' 5%`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
	if FromPercent(25.9) != 0.259 || FromPercent(0.7) != 0.007 {
		t.Error("a percent is not the fraction that it spells")
	}
}

func TestArgumentsAreQuotedForEitherShell(t *testing.T) {
	for arg, want := range map[string][2]string{
		"--plan":            {"--plan", "--plan"},
		`C:\maps\al.csv`:    {`'C:\maps\al.csv'`, `C:\maps\al.csv`},
		"a=The judge's map": {`'a=The judge'\''s map'`, `"a=The judge's map"`},
		"AL,GA":             {"AL,GA", `"AL,GA"`},
		"$x's %TMP%":        {`'$x'\''s %TMP%'`, `'$x''s %TMP%'`},
		"":                  {"''", `""`},
	} {
		if got := [2]string{quoteForPOSIX(arg), quoteForWindows(arg)}; got != want {
			t.Errorf("%s is quoted as %v, want %v", arg, got, want)
		}
	}
}
