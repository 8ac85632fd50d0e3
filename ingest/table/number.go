package table

import (
	"bytes"
	"math"
	"strconv"
)

// Plain returns the cell's value if no notation could change its meaning: a
// typed number, or digits alone.
func (c *Cell) Plain() (value float64, ok bool) {
	if c.typed {
		return c.number, true
	}
	var n int64
	for _, b := range c.text {
		if b-'0' > 9 {
			return 0, false
		}
		n = n*10 + int64(b-'0')
	}
	return float64(n), len(c.text) > 0 && len(c.text) <= 15
}

// Number reads the cell with the given decimal mark, '.' or ','. The other
// mark, a space or an apostrophe may separate groups of exactly three digits.
// A percent sign is reported, and does not scale the value. The value is finite.
func (c *Cell) Number(mark byte) (value float64, percent, ok bool) {
	if value, ok := c.Plain(); ok {
		return value, false, true
	}
	text, percent := bytes.CutSuffix(c.text, []byte("%"))
	if percent {
		text = trim(text)
	}
	var room [40]byte
	plain := room[:0]
	if rest, minus := cutSign(text); len(rest) < len(text) {
		text = rest
		if minus {
			plain = append(plain, '-')
		}
	}

	run, grouped := 0, false // digits since the last separator
	for len(text) > 0 {
		if text[0]-'0' <= 9 {
			plain, text, run = append(plain, text[0]), text[1:], run+1
			continue
		}
		size := separatorSize(text, mark)
		if size == 0 {
			break
		}
		if grouped && run != 3 || !grouped && (run < 1 || run > 3 || plain[len(plain)-run] == '0') {
			return 0, false, false
		}
		text, run, grouped = text[size:], 0, true
	}
	if grouped && (run != 3 || bytes.ContainsAny(text, "eE")) { // 1.000E+03 has no thousands
		return 0, false, false
	}
	for _, b := range text {
		switch {
		case b == mark:
			b = '.'
		case b-'0' > 9 && b != 'e' && b != 'E' && b != '+' && b != '-':
			return 0, false, false
		}
		plain = append(plain, b)
	}
	value, err := strconv.ParseFloat(string(plain), 64)
	if err != nil || math.IsInf(value, 0) || run == 0 && text[0] != mark {
		return 0, false, false
	}
	return value, percent, true
}

func cutSign(text []byte) (rest []byte, minus bool) {
	for _, sign := range [...]string{"-", "−"} {
		if rest, ok := bytes.CutPrefix(text, []byte(sign)); ok {
			return rest, true
		}
	}
	return bytes.TrimPrefix(text, []byte("+")), false
}

func separatorSize(text []byte, mark byte) int {
	if text[0] == mark {
		return 0
	}
	for _, separator := range [...]string{",", ".", " ", "'", "\u00A0", "\u202F", "\u2009", "’"} {
		if bytes.HasPrefix(text, []byte(separator)) {
			return len(separator)
		}
	}
	return 0
}

// Mark says which decimal mark the cell is written with. If it could be either,
// as in 1,234 or 1.234, Mark returns the character it saw, and is not sure.
// It returns 0 if the cell is not a number, or reads the same both ways.
func (c *Cell) Mark() (mark byte, sure bool) {
	byPoint, percent, pointOK := c.Number('.')
	byComma, _, commaOK := c.Number(',')
	switch {
	case pointOK && !commaOK:
		return '.', true
	case commaOK && !pointOK:
		return ',', true
	case math.Abs(byPoint) < math.Abs(byComma):
		return '.', percent
	case math.Abs(byPoint) > math.Abs(byComma):
		return ',', percent
	}
	return 0, false
}

func (c *Cell) isNumber() bool {
	_, _, byPoint := c.Number('.')
	_, _, byComma := c.Number(',')
	return byPoint || byComma
}
