package words

import (
	"io"
	"text/tabwriter"
)

// Align writes tab-separated lines as columns.
func Align(w io.Writer, text string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(table, text); err != nil {
		return err
	}
	return table.Flush()
}
