package table

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"densek/internal/fault"
)

// setting is an option that a message advises, with "" for a value that it leaves to the reader.
type setting struct{ option, value string }

var (
	// Options that stand together are one piece of advice.
	pieceOfAdvice = regexp.MustCompile("\x01[^\x02]*\x02(( | and )\x01[^\x02]*\x02)*")
	markedSetting = regexp.MustCompile("\x01(\\w+) ([^\x02]*)\x02")
)

func adviceIn(message fault.Sentence) (pieces [][]setting) {
	text := message.In(func(option, value string) string { return "\x01" + option + " " + value + "\x02" })
	for _, piece := range pieceOfAdvice.FindAllString(text, -1) {
		var settings []setting
		for _, match := range markedSetting.FindAllStringSubmatch(piece, -1) {
			settings = append(settings, setting{match[1], strings.Trim(match[2], `"'`)})
		}
		pieces = append(pieces, settings)
	}
	return pieces
}

// following returns the options that follow a piece of advice: one set for each way to fill in the values left open.
func following(t *testing.T, o Options, piece []setting) (ways []Options) {
	if len(piece) == 0 {
		return []Options{o}
	}
	values := []string{piece[0].value}
	if piece[0].value == "" {
		values = []string{"1", "2", "3", "4", "n", ".", "+"}
	}
	for _, value := range values {
		switch fault.Option(piece[0].option) {
		case fault.Source:
			o.Source = value
		case fault.Target:
			o.Target = value
		case fault.Weight:
			o.Weight = value
		case fault.NoWeights:
			o.NoWeights, o.Weight = true, ""
		case fault.Header:
			o.Header = new(value == "yes")
		case fault.Delimiter:
			o.Delimiter = value
		case fault.Decimal:
			o.Decimal = value[0]
		case fault.TwoSided:
			o.TwoSided = true
		case fault.MaxEdges:
			o.MaxRows = 0
		default:
			t.Fatalf("this test cannot follow advice to set %s", piece[0].option)
		}
		ways = append(ways, following(t, o, piece[1:])...)
	}
	return ways
}

// messagesOn returns a file's refusal, or else its notes.
func messagesOn(text string, o Options) (messages []fault.Sentence, refused bool) {
	e, err := read(text, o)
	if err != nil {
		return []fault.Sentence{fault.Say("%w", err)}, true
	}
	return notesOf(e), false
}

// advisedFiles draw the messages that no other test's files draw.
var advisedFiles = []goodFile{
	{text: "up,down\nhead,tail\nin,out\n"},
	{text: "p,q\nx,a,b\nx,b,c\n", options: Options{Source: "p", Target: "q"}},
	{text: "a+b\nb+c\n"},
	{text: "1 2\n2 3\n", options: Options{MaxRows: 1}},
	{text: "1 2\n", options: Options{Source: "x"}},
	{text: "1 2\n", options: Options{Source: "2", Target: "2"}},
	{text: "1 2 3\n", options: Options{Source: "1", Target: "2", Weight: "2"}},
	{text: "a;b;1.5\n", options: Options{Decimal: ','}},
	{text: "a b {'n': 1}\nb c {'n': 2}\n"},
	{text: "a,b,x,1\nb,c,2,2\n"},
}

// TestAllAdviceGetsPastItsMessage follows each piece of advice on each file of these tests. It also fails if the source
// names an option in a message that no file draws.
func TestAllAdviceGetsPastItsMessage(t *testing.T) {
	files := slices.Concat(goodFiles, neo4jFiles, otherFiles, untidyFiles, advisedFiles)
	for _, bad := range slices.Concat(badFiles, noEdgeLists) {
		files = append(files, goodFile{text: bad.text})
	}
	for _, c := range layouts {
		files = append(files, goodFile{text: generate(c.header, c.codes)})
	}
	drawn := []string{refuseHugeNames(0).Error()}
	for _, file := range files {
		messages, _ := messagesOn(file.text, file.options)
		for _, message := range messages {
			drawn = append(drawn, message.String())
			if strings.Contains(message.String(), "does not fit") { // It names the option as the cause.
				continue
			}
			for _, piece := range adviceIn(message) {
				if !slices.ContainsFunc(following(t, file.options, piece), func(o Options) bool { return getsPast(file.text, o, message) }) {
					t.Errorf("%.60q: %v does not get past %q", file.text, piece, message)
				}
			}
		}
	}
	for place, pattern := range advisingMessages(t) {
		if !slices.ContainsFunc(drawn, pattern.MatchString) {
			t.Errorf("%s: no file of the tests draws this message; add one to advisedFiles", place)
		}
	}
}

// getsPast is true if the message is gone. A value that is no column, or the same one twice, gets past nothing.
func getsPast(text string, o Options, message fault.Sentence) bool {
	messages, refused := messagesOn(text, o)
	if refused && regexp.MustCompile(`is not a column|the same column|also holds an end`).MatchString(messages[0].String()) {
		return false
	}
	return !slices.ContainsFunc(messages, func(other fault.Sentence) bool { return other.String() == message.String() })
}

// advisingMessages finds each call in the source that has a format and names an option, and a pattern for its text.
func advisingMessages(t *testing.T) map[token.Position]*regexp.Regexp {
	paths, _ := filepath.Glob("*.go")
	positions := token.NewFileSet()
	messages := map[token.Position]*regexp.Regexp{}
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(positions, path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if call, isCall := node.(*ast.CallExpr); isCall && namesAnOption(call) {
				for _, arg := range call.Args {
					if format := literalText(arg); strings.Contains(format, "%s") {
						messages[positions.Position(call.Pos())] = regexp.MustCompile("(?s)" + verb.ReplaceAllString(regexp.QuoteMeta(format), ".*"))
					}
				}
			}
		}
	}
	if len(messages) == 0 {
		t.Fatal("no message was found in the source")
	}
	return messages
}

var verb = regexp.MustCompile(`%(\\\.\d+)?[a-z]`)

// namesAnOption also counts the names that hold options by the time that they reach a message.
func namesAnOption(call *ast.CallExpr) bool {
	for _, arg := range call.Args {
		for node := range ast.Preorder(arg) {
			switch node := node.(type) {
			case *ast.SelectorExpr:
				if pkg, _ := node.X.(*ast.Ident); pkg != nil && pkg.Name == "fault" && node.Sel.Name != "Say" {
					return true
				}
			case *ast.Ident:
				if node.Name == "options" || node.Name == "option" || node.Name == "advice" {
					return true
				}
			}
		}
	}
	return false
}

// literalText joins the string literals of a sum.
func literalText(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		text, _ := strconv.Unquote(e.Value) // "" for a number
		return text
	case *ast.BinaryExpr:
		return literalText(e.X) + literalText(e.Y)
	}
	return ""
}
