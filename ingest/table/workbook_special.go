package table

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"path"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/seatbound/seatbound/internal/lists"
)

// The library's rows hold only text. Three kinds of cell mean something else
// than their text, and are found in a pass over the sheet's own XML: dates,
// numbers stored with an exponent, and formulas that were never calculated.

// uncalculated stands in for a formula's value, and so shows in any error about it.
const uncalculated = "#FORMULA NEVER CALCULATED: open and save the workbook"

// firstDateSerial keeps small numbers as they are, whatever their format: it is a day in 1927.
const firstDateSerial = 10_000

type placedCell struct {
	column int
	value  Cell
}

// storedCell is a c element of a sheet.
type storedCell struct {
	row, column int
	kind, value string
	style       int
	formula     bool
}

// specialCells returns those cells by row. It also fills texts with the columns, by row, of the cells
// that are stored as text, which a number such as 1.10 may be.
func specialCells(
	archive fs.FS, book *excelize.File, sheet string, texts map[int][]int16,
) (map[int][]placedCell, error) {
	part, err := sheetPart(archive, sheet)
	if err != nil {
		return nil, err
	}
	file, err := archive.Open(part)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, err
	}
	from1904 := properties.Date1904 != nil && *properties.Date1904

	special, dateStyles := map[int][]placedCell{}, map[int]bool{}
	add := func(c storedCell, value Cell) { special[c.row] = append(special[c.row], placedCell{c.column, value}) }
	var zeros []storedCell
	calculated := false
	err = eachStoredCell(file, func(c storedCell) {
		number, err := strconv.ParseFloat(c.value, 64)
		isNumber := err == nil && (c.kind == "" || c.kind == "n")
		switch {
		case c.formula && c.value == "" && c.kind != "str":
			add(c, Text(uncalculated))
		case c.formula && c.value == "0":
			zeros = append(zeros, c)
		case c.formula:
			calculated = true
		}
		if c.kind != "" && c.kind != "n" {
			texts[c.row] = append(texts[c.row], int16(c.column))
		}
		if !isNumber {
			return
		}
		if _, known := dateStyles[c.style]; !known {
			dateStyles[c.style] = isDateStyle(book, c.style)
		}
		if dateStyles[c.style] && number >= firstDateSerial {
			if day, err := excelize.ExcelDateToTime(number, from1904); err == nil {
				add(c, Text(day.Format(time.DateOnly)))
			}
		} else if strings.ContainsAny(c.value, "eE") {
			add(c, Float(number))
		}
	})
	// Programs that cannot calculate store 0 for every formula.
	for _, c := range zeros {
		if !calculated {
			add(c, Text(uncalculated))
		}
	}
	return special, err
}

func eachStoredCell(r io.Reader, visit func(storedCell)) error {
	decoder := xml.NewDecoder(r)
	var c storedCell
	inValue := false
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			inValue = t.Name.Local == "v"
			c = c.after(t)
		case xml.CharData:
			if inValue {
				c.value += string(t)
			}
		case xml.EndElement:
			inValue = false
			if t.Name.Local == "c" && c.column >= 0 && c.column < maxColumns {
				visit(c)
			}
		}
	}
}

// after returns the cell being read once an element has opened. A row or cell
// that gives no position follows the last.
func (c storedCell) after(element xml.StartElement) storedCell {
	attribute := func(name string) string {
		return lists.First(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }).Value
	}
	switch element.Name.Local {
	case "row":
		stated, _ := strconv.Atoi(attribute("r"))
		return storedCell{row: cmp.Or(stated, c.row+1), column: -1}
	case "c":
		next := storedCell{row: c.row, column: c.column + 1, kind: attribute("t")}
		next.style, _ = strconv.Atoi(attribute("s"))
		if column, _, err := excelize.CellNameToCoordinates(attribute("r")); err == nil {
			next.column = column - 1
		}
		return next
	case "f":
		c.formula = true
	}
	return c
}

var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.`)

func isDateStyle(book *excelize.File, index int) bool {
	style, err := book.GetStyle(index)
	if err != nil {
		return false
	}
	if style.CustomNumFmt != nil {
		return strings.ContainsAny(formatLiterals.ReplaceAllString(*style.CustomNumFmt, ""), "yYdD")
	}
	// The built-in formats that show a day.
	return style.NumFmt >= 14 && style.NumFmt <= 17 || style.NumFmt == 22
}

func sheetPart(archive fs.FS, sheet string) (string, error) {
	var book struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var links struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	err := errors.Join(decodePart(archive, "xl/workbook.xml", &book),
		decodePart(archive, "xl/_rels/workbook.xml.rels", &links))
	for _, s := range book.Sheets {
		for _, link := range links.List {
			if s.Name != sheet || s.ID != link.ID {
				continue
			}
			if whole, absolute := strings.CutPrefix(link.Target, "/"); absolute {
				return whole, nil
			}
			return path.Join("xl", link.Target), nil
		}
	}
	return "", cmp.Or(err, errors.New("the workbook does not say where it is"))
}

func decodePart(archive fs.FS, name string, into any) error {
	file, err := archive.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	return xml.NewDecoder(file).Decode(into)
}
