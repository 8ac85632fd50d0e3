// Package conditions tests a package's tests: it deletes each condition of some
// files in turn, and checks that a test then fails.
package conditions

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
)

// switchboard lets one build of a package delete any one of its conditions.
const switchboard = `package %s

import "os"

var deleted = os.Getenv("DELETED_CONDITION")

func condition(number string, value, ifDeleted bool) bool {
	if number == deleted {
		return ifDeleted
	}
	return value
}
`

// Check reports each condition in the files, which are of the package under test,
// that none of the tests whose names match the pattern needs.
func Check(t *testing.T, pattern string, files ...string) {
	if os.Getenv("DELETED_CONDITION") != "" {
		t.Skip("this is one of the runs that Check makes")
	}
	c := &wrapper{files: token.NewFileSet()}
	program, err := c.build(t.TempDir(), files)
	if err != nil {
		t.Fatal(err)
	}
	passes := func(deleted string) bool {
		command := exec.Command(program, "-test.run", pattern, "-test.failfast", "-test.timeout", "3s")
		command.Env = append(os.Environ(), "DELETED_CONDITION="+deleted)
		return command.Run() == nil
	}
	if !passes("none") || len(c.places) == 0 {
		t.Fatalf("with all %d conditions in place, the tests do not pass", len(c.places))
	}
	for number, place := range c.places {
		if passes(strconv.Itoa(number)) {
			t.Errorf("no test needs %s", place)
		}
	}
	t.Logf("%d conditions", len(c.places))
}

// build compiles the package's tests into dir, with the files' conditions wrapped.
func (c *wrapper) build(dir string, files []string) (program string, err error) {
	texts := map[string][]byte{}
	for _, name := range files {
		file, err := parser.ParseFile(c.files, name, nil, 0)
		if err != nil {
			return "", err
		}
		c.visit(file)
		var text bytes.Buffer
		if err := format.Node(&text, c.files, file); err != nil {
			return "", err
		}
		texts[name], texts["switchboard.go"] = text.Bytes(), fmt.Appendf(nil, switchboard, file.Name)
	}
	overlay := struct{ Replace map[string]string }{map[string]string{}} // as `go build -overlay` takes it
	for name := range texts {
		overlay.Replace[name] = filepath.Join(dir, name)
	}
	if texts["overlay.json"], err = json.Marshal(overlay); err != nil {
		return "", err
	}
	for name, text := range texts {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o666); err != nil {
			return "", err
		}
	}
	program = filepath.Join(dir, "wrapped.test")
	compile := exec.Command("go", "test", "-c", "-vet=off", "-overlay",
		filepath.Join(dir, "overlay.json"), "-o", program)
	if out, err := compile.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, out)
	}
	return program, nil
}

// wrapper wraps each condition that could be deleted, and remembers where it was.
type wrapper struct {
	files  *token.FileSet
	places []string
}

// wrap makes an expression one that can be replaced by what its absence would mean.
func (c *wrapper) wrap(e *ast.Expr, ifDeleted bool) {
	number := &ast.BasicLit{Kind: token.STRING, Value: strconv.Quote(strconv.Itoa(len(c.places)))}
	c.places = append(c.places, fmt.Sprintf("%s: %s", c.files.Position((*e).Pos()), types.ExprString(*e)))
	arguments := []ast.Expr{number, *e, ast.NewIdent(strconv.FormatBool(ifDeleted))}
	*e = &ast.CallExpr{Fun: ast.NewIdent("condition"), Args: arguments}
}

// visit wraps each side of && and ||, each if's test, and each case of a switch that has no tag.
func (c *wrapper) visit(file *ast.File) {
	var edits []func()
	later := func(e *ast.Expr, ifDeleted bool) { edits = append(edits, func() { c.wrap(e, ifDeleted) }) }
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.BinaryExpr:
			if n.Op == token.LAND || n.Op == token.LOR {
				later(&n.X, n.Op == token.LAND)
				later(&n.Y, n.Op == token.LAND)
			}
		case *ast.IfStmt:
			later(&n.Cond, false)
		case *ast.SwitchStmt:
			for _, clause := range n.Body.List {
				for i := 0; n.Tag == nil && i < len(clause.(*ast.CaseClause).List); i++ {
					later(&clause.(*ast.CaseClause).List[i], false)
				}
			}
		}
		return true
	})
	for _, edit := range edits {
		edit()
	}
}
