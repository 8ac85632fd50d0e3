package table

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

func isName(cell string) bool { return slices.Contains([]string{"id", "name", "n", "m"}, cell) }

// dump reads a table into lines of cells joined by "|", the header first.
func dump(path string, stdin io.Reader) (string, Summary, error) {
	r, err := Open(context.Background(), path, Options{Stdin: stdin, IsHeader: isName})
	if err != nil {
		return "", Summary{}, err
	}
	defer r.Close()
	var cells []string
	for _, c := range r.Columns() {
		cells = append(cells, c.String())
	}
	lines := []string{strings.Join(cells, "|")}
	for {
		row, err := r.Read()
		if errors.Is(err, io.EOF) {
			summary, err := r.Summary()
			return strings.Join(lines, "\n"), summary, err
		} else if err != nil {
			return "", Summary{}, err
		}
		if len(row) != len(r.Columns()) {
			panic("a row is not as wide as the header")
		}
		cells = cells[:0]
		for i := range row {
			cells = append(cells, row[i].String())
		}
		lines = append(lines, strings.Join(cells, "|"))
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(err error) { must(0, err) }

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	must(io.WriteString(w, text))
	check(w.Close())
	return b.String()
}

func zipped(namesAndTexts ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		must(io.WriteString(must(w.Create(pair[0])), pair[1]))
	}
	check(w.Close())
	return b.String()
}

func workbook(edit func(*excelize.File), sheets map[string][][]any) string {
	book := excelize.NewFile()
	for name, rows := range sheets {
		must(book.NewSheet(name))
		for i, row := range rows {
			check(book.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
		}
	}
	if edit != nil {
		edit(book)
	}
	return must(book.WriteToBuffer()).String()
}

const (
	plain  = "id,name,n\n01,José A,5\n02,Bo,6\n03,Cy,7\n"
	wanted = "id|name|n\n01|José A|5\n02|Bo|6\n03|Cy|7"
)

func sameTables() map[string]string {
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		return must(unicode.UTF16(order, bom).NewEncoder().String(plain))
	}
	return map[string]string{
		"comma":           plain,
		"tab":             strings.ReplaceAll(plain, ",", "\t"),
		"semicolon":       strings.ReplaceAll(plain, ",", ";"),
		"pipe":            strings.ReplaceAll(plain, ",", " | "),
		"spaces":          " id  name      n \n 01  \"José A\"  5\n 02  Bo \t 6\n 03  Cy        7  ",
		"sep line":        "sep=;\n" + strings.ReplaceAll(plain, ",", ";"),
		"CRLF":            strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(plain, "\n", "\r"),
		"no last newline": strings.TrimSpace(plain),
		"BOM":             "\uFEFF" + plain,
		"UTF-16LE":        utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE bare":   utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"Windows-1252":    strings.ReplaceAll(plain, "é", "\xe9"),
		"titles":          "A table, with a title\nSource: somewhere\n\n" + plain,
		"padded title":    "Counts,,\n,,\n" + plain,
		"blank rows":      strings.ReplaceAll(plain, "\n", "\n\n,,\n"),
		"trailing commas": strings.ReplaceAll(plain, "\n", ",,\n"),
		"rows trail":      "id,name,n\n01,José A,5,\n02,Bo,6,\n03,Cy,7,\n",
		"header trails":   strings.Replace(plain, "\n", ",\n", 1),
		"header again":    "id,name,n\n01,José A,5\n\uFEFFid,name,n\n02,Bo,6\n03,Cy,7\n",
		"quoted":          "\"id\",\"name\",\"n\"\n=\"01\", \"José A\" ,5\n\"02\",Bo,\"6\"\n03,Cy,7\n",
		"unclosed quote":  "id,name,n\n01,\"José A,5\n02,Bo,6\n03,\"Cy\",7\n",
		"two stray":       "id,name,n\n01,\"José A,5\n02,Bo,6\n03,Cy\",7\n",
		"gzip":            gzipped(plain),
		"zip":             zipped("LICENSE", "Mine, all mine", "__MACOSX/._t.csv", "x", "t-Column-Metadata.csv", "a,b", "t.csv", plain),
		"gzip in zip":     zipped("t.csv.gz", gzipped(plain)),
		"JSON array":      `[{"id":"01","name":"José A","n":5},{"id":"02","name":"Bo","n":6},{"id":"03","name":"Cy","n":7}]`,
		"workbook": workbook(nil, map[string][][]any{
			"Notes": {{"About", "this file"}},
			"Data":  {{"A title"}, {}, {"id", "name", "n"}, {"01", "José A", 5}, {"02", "Bo", 6}, {}, {"03", "Cy", 7.0}},
		}),
	}
}

func TestEveryFormGivesTheSameTable(t *testing.T) {
	for name, text := range sameTables() {
		want := wanted
		if name == "JSON array" { // keys are sorted
			want = "id|n|name\n01|5|José A\n02|6|Bo\n03|7|Cy"
		}
		path := filepath.Join(t.TempDir(), "misnamed.tab")
		check(os.WriteFile(path, []byte(text), 0o666))
		for _, path := range []string{path, "-"} {
			got, summary, err := dump(path, strings.NewReader(text))
			if err != nil || got != want || summary.Rows != 3 || summary.SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(text))) {
				t.Errorf("%s from %s: %q, %+v, %v", name, path, got, summary, err)
			}
		}
	}
}

func TestLayouts(t *testing.T) {
	for name, c := range map[string][2]string{
		"no header":             {"a,1,2\nb,3,4\n", "||\na|1|2\nb|3|4"},
		"no header, no numbers": {"Al,GA\nBo,GA\n", "|\nAl|GA\nBo|GA"},
		"title, no header":      {"Counts\na,1,2\nb,3,4\n", "||\na|1|2\nb|3|4"},
		"unknown header":        {"p,q,r\na,1,2\nb,3,4\n", "p|q|r\na|1|2\nb|3|4"},
		"merged":                {"id,All,,Adults,\n,n,m,n,m\na,1,2,3,4\nb,5,6,7,8\n", "id|All / n|All / m|Adults / n|Adults / m\na|1|2|3|4\nb|5|6|7|8"},
		"three rows":            {"id,n,,m,,\n,x,y,x,y,\n,,,,p,q\na,1,2,3,4,5\nb,5,6,7,8,9\n", "id|n / x|n / y|m / x|m / y / p|m / y / q\na|1|2|3|4|5\nb|5|6|7|8|9"},
		"title above two rows":  {"Plan:,Draft,,,\n,All,,Adults,\nid,n,m,n,m\na,1,2,3,4\nb,5,6,7,8\n", "id|All / n|All / m|Adults / n|Adults / m\na|1|2|3|4\nb|5|6|7|8"},
		"codes then labels":     {"id,n,m\nPlace,Total,Part\na,1,2\nb,3,4\n", "id / Place|n / Total|m / Part\na|1|2\nb|3|4"},
		"gaps in first row":     {"id,n,m\na,NA,\nb,3,4\nc,5,6\n", "id|n|m\na|NA|\nb|3|4\nc|5|6"},
		"numbered columns":      {",0,1,2\n0,.1,.2,.3\n1,.4,.5,.6\n", "|0|1|2\n0|.1|.2|.3\n1|.4|.5|.6"},
		"R's row names":         {"\"id\" \"n\"\n\"1\" \"a\" 5\n\"2\" \"b\" 6\n", "|id|n\n1|a|5\n2|b|6"},
		"decimal commas":        {"a;0,25\nb;0,5\n", "|\na|0,25\nb|0,5"},
		"spaces, thousands":     {"id n m\na 1,234 5,678\nb 2,345 6,789\n", "id|n|m\na|1,234|5,678\nb|2,345|6,789"},
		"one column":            {"name\nAl Bo\nCy Do\n", "name\nAl Bo\nCy Do"},
		"break in a cell":       {"id,name\n1,\"a,\nb\"\n2,c\n", "id|name\n1|a,\nb\n2|c"},
		"quotes in a cell":      {"id,name\n1,\"a \"\"b\"\" c\"\n2,\"d \\\"\"e\\\"\"\"\n3,\"f\" g\n4,h \"i\"\n", "id|name\n1|a \"b\" c\n2|d \"e\"\n3|\"f\" g\n4|h \"i\""},
		"graph":                 {`{"directed":false,"graph":{"nodes":1},"adjacency":[[{"id":1}]],"nodes":[{"id":0,"n":"7","x":NaN},{"id":1,"n":8,"x":"NaN"}]}`, "id|n|x\n0|7|\n1|8|NaN"},
		"GeoJSON":               {`{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"id":"a","n":1},"geometry":null}]}`, "id|n\na|1"},
		"Census API":            {"[[\"id\",\"n\"],\n[\"01\",\"5\"],\n[\"02\",null]]", "id|n\n01|5\n02|"},
		"an array a line":       {"[0.1, 0.2]\n[0.3, 0.4]\n", "|\n0.1|0.2\n0.3|0.4"},
		"nested lines":          {"{\"tag\":\"meta\"}\n{\"a\":{\"b\":[1, 2]}}\n", "a.b|tag\n|meta\n[1, 2]|"},
		"cells merged down": {workbook(func(f *excelize.File) { check(f.MergeCell("S", "A2", "A3")) },
			map[string][][]any{"S": {{"id", "n"}, {"a", 1}, {nil, 2}}}), "id|n\na|1\na|2"},
	} {
		if got, _, err := dump("-", strings.NewReader(c[0])); err != nil || got != c[1] {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c[1])
		}
	}
}

// Rows that straddle the reader's buffer must come out whole, on their own lines.
func TestLongFile(t *testing.T) {
	var b strings.Builder
	b.WriteString("id,name\r\n")
	for i := range 40_000 {
		fmt.Fprintf(&b, "%d,\"é%s\r\n\"\"x\"\"\"\r\n", i, strings.Repeat("-", i%23))
	}
	r := must(Open(context.Background(), "-", Options{Stdin: strings.NewReader(b.String())}))
	defer r.Close()
	for i := range 40_000 {
		row := must(r.Read())
		if want := "é" + strings.Repeat("-", i%23) + "\r\n\"x\""; row[0].String() != fmt.Sprint(i) || row[1].String() != want || r.Line() != 2+2*i {
			t.Fatalf("row %d on line %d is %q, %q", i, r.Line(), row[0].String(), row[1].String())
		}
	}
	if _, err := r.Read(); !errors.Is(err, io.EOF) || len(must(r.Summary()).Notices) > 0 {
		t.Errorf("at the end: %v, %+v", err, must(r.Summary()))
	}
}

func TestRefusals(t *testing.T) {
	two := [][]any{{"id", "n"}, {1, 2}}
	packed := gzipped(plain + strings.Repeat("04,Di,8\n", 1000))
	for want, text := range map[string]string{
		"the file is empty":                    "\n \n",
		"input:3: the row does not fit":        "id,n\n1,2\n3,4,567\n5,6\n",
		"it has 2 cells, not 3":                "id,n,m\n1,2,3\n4,5,6\n7,8",
		"binary data":                          "\x7fELF\x02\x01\x01\x00\x00\x00\x00",
		"old .xls":                             "\xD0\xCF\x11\xE0\xA1\xB1",
		"web page":                             "<!DOCTYPE html><html>",
		"the file is truncated":                packed[:len(packed)-9],
		"truncated or damaged":                 zipped("t.csv", plain)[:60],
		"name the member as in FILE#a.csv":     zipped("a.csv", plain, "b.csv", plain),
		"name the sheet":                       workbook(nil, map[string][][]any{"A": two, "B": two}),
		"nested too deeply":                    gzipped(gzipped(gzipped(gzipped(gzipped(plain))))),
		"cannot read this Parquet file":        "PAR1 and then nothing",
		"4 MiB a cell":                         "id,name\n1," + strings.Repeat("x", maxCellBytes+1) + "\n",
		"more columns than the limit of 16384": strings.Repeat("a,", maxColumns) + "a\n",
		"record 2 is not a JSON object":        `[{"id":1},2]`,
		"truncated (unexpected EOF)":           `{"nodes":[{"id":1}`,
	} {
		if _, _, err := dump("-", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

type endless string

func (e endless) Read(p []byte) (n int, err error) {
	for n+len(e) <= len(p) || n == 0 {
		n += copy(p[n:], e)
	}
	return n, nil
}

func TestLimitsStopEndlessInput(t *testing.T) {
	for fill, want := range map[endless]string{"x": "16 MiB a row", ",": "more columns", "\n": "more rows"} {
		if _, _, err := dump("-", io.MultiReader(strings.NewReader(plain), fill)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", fill, err, want)
		}
	}
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	must(w.CreateRaw(&zip.FileHeader{Name: "t.csv", Method: zip.Deflate, UncompressedSize64: 1 << 30}))
	check(w.Close())
	if _, _, err := dump("-", &b); err == nil || !strings.Contains(err.Error(), "unpacked size") {
		t.Errorf("a zip that claims a gigabyte from nothing: %v", err)
	}
}

func TestPartIsNamedAfterAHash(t *testing.T) {
	for part, text := range map[string]string{
		"b.csv": zipped("a.csv", "id\n9\n", "b.csv", "id,n\n1,2\n"),
		"b":     workbook(nil, map[string][][]any{"A": {{"id", "n"}, {8, 9}}, "B": {{"id", "n"}, {1, 2}}}),
	} {
		path := filepath.Join(t.TempDir(), "file")
		check(os.WriteFile(path, []byte(text), 0o666))
		if got, _, err := dump(path+"#"+part, nil); got != "id|n\n1|2" {
			t.Errorf("%s: %q, %v", part, got, err)
		}
		if _, _, err := dump(path+"#other", nil); err == nil || !strings.Contains(err.Error(), `"other"`) {
			t.Errorf("a part that is not there: %v", err)
		}
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		text string
		mark byte
		want float64
	}{
		{"010", '.', 10}, {"1,234,567.5", '.', 1234567.5}, {"1.234.567,5", ',', 1234567.5}, {"1 234", '.', 1234}, {"1\u202F234,5", ',', 1234.5},
		{"1'234", '.', 1234}, {"−5", '.', -5}, {"+.5", '.', 0.5}, {"25,6 %", ',', 25.6}, {"1.5E3", '.', 1500}, {"1,234", ',', 1.234},
	} {
		cell := Text(c.text)
		if got, percent, ok := cell.Number(c.mark); !ok || got != c.want || percent != strings.HasSuffix(c.text, "%") {
			t.Errorf("%q = %v, %v, %v; want %v", c.text, got, percent, ok, c.want)
		}
	}
	for _, text := range []string{"", "-", "%", "NaN", "Inf", "1e999", "0x10", "1_000", "1,23", "12,3456", "0,123", "1234,567", "1,,234", "1.2.3", "--1", "e5", "(5)", "5 apples"} {
		cell := Text(text)
		if got, _, ok := cell.Number('.'); ok {
			t.Errorf("%q was read as %v", text, got)
		}
	}
	for text, want := range map[string]string{"0.25": ".true", "0,250": ",true", "1,234": ",false", "1.234": ".false", "1,234,567": ".true", "1.234%": ".true", "12": "\x00false"} {
		cell := Text(text)
		if mark, sure := cell.Mark(); fmt.Sprintf("%c%v", mark, sure) != want {
			t.Errorf("the mark of %q is %q, sure: %v", text, mark, sure)
		}
	}
}
