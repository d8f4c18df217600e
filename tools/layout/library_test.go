package layout

import (
	"fmt"
	"go/ast"
	"go/token"
	"path"
	"regexp"
	"slices"
	"testing"
)

// notLibrary holds the folders of programs, and those that only programs and tests import. The code of all others runs
// inside other people's programs.
var notLibrary = []string{
	"cmd", "tools", "internal/demo", "internal/generate", "internal/neotest", "internal/sandbox", "solve/internal/solvetest",
}

var (
	// flagName matches --label and -k, but not Cypher's (a)--(b).
	flagName    = regexp.MustCompile("(^|[\\s(\"'`])(--[a-z][a-z-]+|-k\\b)")
	commandName = regexp.MustCompile(`\bdensek (survey|run|solve|find|track|dismiss|profile|show|clear|queries|demo|completion|help)\b`)
)

// Only a command may import these packages, or use these names of others.
var (
	commandPackages = []string{"flag", "log", "log/slog", "os/signal", "github.com/urfave/cli/v2"}
	commandNames    = map[string][]string{
		"fmt":     {"Print", "Printf", "Println"},
		"os":      {"Stdin", "Stdout", "Stderr", "Exit", "Args", "Getenv", "LookupEnv", "Environ", "ExpandEnv"},
		"syscall": {"Stdin", "Stdout", "Stderr", "Exit", "Getenv", "Environ"},
	}
)

func TestLibraryNamesNoFlagOrCommand(t *testing.T) { checkLibrary(t, flagsAndCommands) }

func TestLibraryDoesNotPrintExitOrReadTheEnvironment(t *testing.T) { checkLibrary(t, usesOfTheProcess) }

func checkLibrary(t *testing.T, breaches func(sourceFile) []string) {
	for _, file := range moduleFiles(t) {
		if !within(file.pkg, notLibrary...) {
			for _, breach := range breaches(file) {
				t.Error(breach)
			}
		}
	}
}

func TestLibraryBreachesAreFound(t *testing.T) {
	breachesIn := map[string]int{
		`const s = "raise --max-edges"`:                             1,
		`const s = "lower it (-k 5)"`:                               1,
		"const s = `see densek show`":                               1,
		`const s = "densek runs MATCH (a)--(b) for top-k"`:          0,
		`import "log"`:                                              1,
		`import "fmt"; func f() { fmt.Println(fmt.Sprint()) }`:      1,
		`import system "os"; func f() { system.Exit(1) }`:           1,
		`import "os"; var home, out = os.Getenv("HOME"), os.Stdout`: 2,
		`func f() { println() }`:                                    1,
	}
	for code, want := range breachesIn {
		file := parse(t, "solve/example.go", "package solve; "+code)
		got := slices.Concat(flagsAndCommands(file), usesOfTheProcess(file))
		if len(got) != want {
			t.Errorf("%s: got %q, want %d", code, got, want)
		}
	}
}

// flagsAndCommands finds the string literals that name a flag or a command.
func flagsAndCommands(file sourceFile) []string {
	var breaches []string
	for node := range ast.Preorder(file.File) {
		literal, isLiteral := node.(*ast.BasicLit)
		if !isLiteral || literal.Kind != token.STRING {
			continue
		}
		text := unquote(literal)
		if flagName.MatchString(text) || commandName.MatchString(text) {
			breaches = append(breaches, at(node, literal.Value+" names a flag or a command; advise a fault.Option instead"))
		}
	}
	return breaches
}

// usesOfTheProcess finds the code that prints, exits, or reads the environment or the arguments.
func usesOfTheProcess(file sourceFile) []string {
	var breaches []string
	packageNamed := map[string]string{}
	for _, spec := range file.Imports {
		imported := unquote(spec.Path)
		packageNamed[localName(spec)] = imported
		if slices.Contains(commandPackages, imported) {
			breaches = append(breaches, at(spec, "only a command may import "+imported))
		}
	}
	for node := range ast.Preorder(file.File) {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			pkg := packageNamed[identifier(node.X)]
			if slices.Contains(commandNames[pkg], node.Sel.Name) {
				breaches = append(breaches, at(node, "only a command may use "+pkg+"."+node.Sel.Name))
			}
		case *ast.CallExpr:
			if name := identifier(node.Fun); name == "print" || name == "println" {
				breaches = append(breaches, at(node, "only a command may print"))
			}
		}
	}
	return breaches
}

func localName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	return path.Base(unquote(spec.Path))
}

// identifier returns "" for any other kind of expression.
func identifier(expr ast.Expr) string {
	if ident, isIdent := expr.(*ast.Ident); isIdent {
		return ident.Name
	}
	return ""
}

func at(node ast.Node, message string) string {
	return fmt.Sprintf("%s: %s", positions.Position(node.Pos()), message)
}
