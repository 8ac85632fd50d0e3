package report

import (
	_ "embed"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/internal/release"
	"github.com/seatbound/seatbound/internal/words"
)

//go:embed report.css
var stylesheet string

var (
	longWord = regexp.MustCompile(`\S{15}`)
	flagName = regexp.MustCompile(`\B--[a-z][a-z-]+\b`)
)

// printf fills trusted markup with texts, each escaped.
func (w *htmlWriter) printf(markup string, texts ...string) {
	escaped := make([]any, len(texts))
	for i, text := range texts {
		escaped[i] = html.EscapeString(words.Printable(text))
	}
	fmt.Fprintf(&w.Buffer, markup, escaped...)
}

func (d document) html(images []File) []byte {
	w := htmlWriter{images: map[string][]byte{}}
	for _, f := range images {
		w.images[f.Name] = f.Data
	}
	w.printf(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="format_version" content="%s">
<title>%s</title>
`, strconv.Itoa(release.Format), d.title)
	w.WriteString("<style>\n" + stylesheet + "</style>\n")
	w.printf("</head>\n<body>\n<main>\n<h1>%s</h1>\n<p class=\"subtitle\">%s</p>\n", d.title, d.subtitle)
	for _, b := range d.blocks {
		b.html(&w)
	}
	w.WriteString("</main>\n</body>\n</html>\n")
	return w.Bytes()
}

func (h heading) html(w *htmlWriter) {
	w.printf("<h%[1]s>%[2]s</h%[1]s>\n", strconv.Itoa(h.level), h.text)
}

func (p paragraph) html(w *htmlWriter) { w.printf("<p>%s</p>\n", string(p)) }
func (c command) html(w *htmlWriter)   { w.printf("<pre><code>%s</code></pre>\n", c.short) }

func (f finding) html(w *htmlWriter) {
	w.WriteString("<section class=\"finding\" id=\"finding\">\n")
	if f.question != "" {
		w.printf("<p class=\"question\">%s</p>\n", f.question)
	}
	w.printf("<p class=\"headline\" id=\"headline\">%s</p>\n", f.headline)
	if f.caution != "" {
		w.printf("<p class=\"caution\">%s</p>\n", f.caution)
	}
	for _, text := range f.paragraphs {
		paragraph(text).html(w)
	}
	for _, p := range f.answers {
		w.printf("<p class=\"question\">%s</p>\n<p>%s</p>\n", p.lead, p.text)
	}
	w.WriteString("</section>\n<section class=\"points\">\n")
	if f.scale != nil {
		f.scale.html(w)
	}
	for _, p := range f.points {
		w.printf("<p><strong>%s</strong> %s</p>\n", p.lead, p.text)
	}
	w.WriteString("</section>\n")
}

func (b bullets) html(w *htmlWriter) {
	w.WriteString("<ul>\n")
	for _, text := range b {
		w.printf("<li>%s</li>\n", text)
	}
	w.WriteString("</ul>\n")
}

func (k key) html(w *htmlWriter) { w.printf("<p class=\"key\">%s</p>\n", string(k)) }

func (b box) html(w *htmlWriter) {
	w.printf("<section class=\"cautions\" id=\"claims\">\n<h2>%s</h2>\n", b.title)
	b.list.html(w)
	w.WriteString("</section>\n")
}

func (a appendix) html(w *htmlWriter) {
	w.WriteString("<section id=\"appendix\">\n<h2>Appendix</h2>\n")
	for _, f := range a {
		f.html(w)
	}
	w.WriteString("</section>\n")
}

func (a advice) html(w *htmlWriter) {
	var list htmlWriter
	bullets(a).html(&list)
	// A flag must not break at its dashes.
	w.Write(flagName.ReplaceAll(list.Bytes(), []byte(`<code class="flag">$0</code>`)))
}

func (f fold) html(w *htmlWriter) {
	w.printf("<details>\n<summary>%s</summary>\n", f.summary)
	for _, b := range f.blocks {
		b.html(w)
	}
	w.WriteString("</details>\n")
}

func (g gallery) html(w *htmlWriter) {
	w.WriteString("<div class=\"gallery\">\n")
	for _, f := range g {
		f.html(w)
	}
	w.WriteString("</div>\n")
}

func (f *illustration) html(w *htmlWriter) {
	w.WriteString("<figure>\n")
	w.Write(w.images[f.path(".svg")])
	w.printf("<figcaption>%s</figcaption>\n</figure>\n", f.caption)
}

func (g grid) html(w *htmlWriter) {
	class := "figures"
	if g.prose {
		class = "prose"
	}
	const mostColumns = 5 // that fit a phone, side by side
	named := slices.ContainsFunc(g.rows, func(row []cell) bool { return longWord.MatchString(row[0].inline()) })
	if g.stacked || len(g.header) > mostColumns || named {
		class += " stacked"
	}
	if named {
		class += " named"
	}
	if g.links != nil {
		class += " linked"
	}
	if g.even {
		class += " even"
	}
	w.printf("<table class=\"%s\">\n<thead><tr>", class)
	for _, text := range g.header {
		w.WriteString("<th scope=\"col\">")
		// A file's name may break after an underscore, not in the middle of a word.
		for i, part := range strings.SplitAfter(text, "_") {
			if i > 0 {
				w.WriteString("<wbr>")
			}
			w.printf("%s", part)
		}
		w.WriteString("</th>")
	}
	w.WriteString("</tr></thead>\n<tbody>\n")
	for i, row := range g.rows {
		w.WriteString(either(slices.Contains(g.strong, i), `<tr class="strong">`, "<tr>"))
		for column, c := range row {
			if column == 0 && g.links != nil {
				w.printf(`<td><a href="%s">%s</a>`, g.links[i], c.text)
			} else {
				w.printf("<td>%s", c.text)
			}
			if c.note != "" {
				w.printf(" <small>%s</small>", c.note)
			}
			w.WriteString("</td>")
		}
		w.WriteString("</tr>\n")
	}
	w.WriteString("</tbody>\n</table>\n")
}
