package report

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/release"
	"github.com/seatbound/seatbound/internal/words"
)

var (
	markdownEscapes = strings.NewReplacer(`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`,
		"[", `\[`, "]", `\]`, "|", `\|`, "#", `\#`,
		"~", `\~`, "$", `\$`, "<", "&lt;", ">", "&gt;",
		"&", "&amp;", "://", `\://`, "www.", `www\.`)
	listMarker = regexp.MustCompile(`^ *(\d*)([-+.)])( |$)`)
)

func escapeMarkdown(text string) string {
	return listMarker.ReplaceAllString(markdownEscapes.Replace(words.Printable(text)), `$1\$2$3`)
}

func (d document) markdown() []byte {
	var w markdownWriter
	fmt.Fprintf(&w.Buffer, "<!-- format_version: %d -->\n\n", release.Format)
	for _, b := range append([]block{heading{1, d.title}, paragraph(d.subtitle)}, d.blocks...) {
		b.markdown(&w)
	}
	return append(bytes.TrimSpace(w.Bytes()), '\n')
}

func (h heading) markdown(w *markdownWriter) {
	w.WriteString(strings.Repeat("#", h.level+w.depth) + " " + escapeMarkdown(h.text) + "\n\n")
}

func (p paragraph) markdown(w *markdownWriter) { w.WriteString(escapeMarkdown(string(p)) + "\n\n") }

func (c command) markdown(w *markdownWriter) {
	fence := "```"
	for strings.Contains(c.exact, fence) {
		fence += "`"
	}
	w.WriteString(fence + "sh\n" + words.Printable(c.exact) + "\n" + fence + "\n\n")
}

func (f finding) markdown(w *markdownWriter) {
	if f.question != "" {
		point{f.question, f.headline}.markdown(w)
	} else {
		w.WriteString("**" + escapeMarkdown(f.headline) + "**\n\n")
	}
	if f.caution != "" {
		paragraph(f.caution).markdown(w)
	}
	for _, text := range f.paragraphs {
		paragraph(text).markdown(w)
	}
	for _, p := range f.answers {
		p.markdown(w)
	}
	if f.scale != nil {
		gallery{f.scale}.markdown(w)
	}
	for _, p := range f.points {
		p.markdown(w)
	}
}

func (p point) markdown(w *markdownWriter) {
	w.WriteString("**" + escapeMarkdown(p.lead) + "** " + escapeMarkdown(p.text) + "\n\n")
}

func (b bullets) markdown(w *markdownWriter) {
	for _, text := range b {
		w.WriteString("- " + escapeMarkdown(text) + "\n")
	}
	w.WriteString("\n")
}

func (k key) markdown(w *markdownWriter) { paragraph(k).markdown(w) }

func (b box) markdown(w *markdownWriter) {
	heading{2, b.title}.markdown(w)
	b.list.markdown(w)
}

func (a appendix) markdown(w *markdownWriter) {
	heading{2, "Appendix"}.markdown(w)
	for _, f := range a {
		f.markdown(w)
	}
}

func (a advice) markdown(w *markdownWriter) { bullets(a).markdown(w) }

func (f fold) markdown(w *markdownWriter) {
	heading{3, f.summary}.markdown(w)
	w.depth++
	for _, b := range f.blocks {
		b.markdown(w)
	}
	w.depth--
}

func (g gallery) markdown(w *markdownWriter) {
	for _, f := range g {
		w.WriteString("![" + escapeMarkdown(f.alt) + "](" + f.path(".png") + ")\n\n")
		paragraph(f.caption).markdown(w)
	}
}

func (g grid) markdown(w *markdownWriter) {
	escaped := func(c cell) string { return escapeMarkdown(c.inline()) }
	write := func(texts []string) { w.WriteString("| " + strings.Join(texts, " | ") + " |\n") }
	write(lists.Map(g.header, escapeMarkdown))
	rule := "--:|"
	if g.prose {
		rule = "---|"
	}
	w.WriteString("|---|" + strings.Repeat(rule, len(g.header)-1) + "\n")
	for i, row := range g.rows {
		texts := lists.Map(row, escaped)
		if g.links != nil {
			texts[0] = "[" + texts[0] + "](" + g.links[i] + ")"
		}
		write(texts)
	}
	w.WriteString("\n")
}
