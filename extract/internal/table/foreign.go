package table

import "regexp"

// foreignFormat is a kind of file that would be misread as an edge list.
type foreignFormat struct {
	name    string
	pattern *regexp.Regexp // matches a line near the start of such a file
	fix     string
}

const exportAsCSV = "export its edges as CSV"

// No edge list has a line like those of certainFormats, so not even an option gets past them.
var certainFormats = []foreignFormat{
	{"a Git LFS pointer", regexp.MustCompile(`^version https://(git-lfs|hawser)\.github\.com/spec/`),
		"fetch the file that it stands for with `git lfs pull`"},
	{"a Pajek file", regexp.MustCompile(`(?i)^\*(vertices|network)\s`), exportAsCSV},
	{"a GDF file", regexp.MustCompile(`^nodedef>`), exportAsCSV},
	{"a UCINET DL file", regexp.MustCompile(`(?i)^dl[ ,]+n\s*=\s*\d`), exportAsCSV},
	{"a formula in DIMACS form", regexp.MustCompile(`^p\s+w?cnf\s+\d+\s+\d`), "give a graph"},
	{"a dense Matrix Market array", regexp.MustCompile(`(?i)^%+\s*MatrixMarket\s+matrix\s+array`), "save it in coordinate form"},
	{"XML or HTML", regexp.MustCompile(`(?i)^\s*<(\?xml|graphml|gexf|!doctype|html)`), exportAsCSV},
}

var foreignFormats = append([]foreignFormat{
	{"a git-annex pointer", regexp.MustCompile(`^\S*/annex/objects/\S+$`), "fetch the file with `git annex get`"},
	{"a GML file", regexp.MustCompile(`^\s*(graph|node)\s*\[(\s*$|\s+(id|node|directed|label)\s)`), exportAsCSV},
	{"a Graphviz file", regexp.MustCompile(`^\s*(strict\s+)?(di)?graph(\s+\S+)?\s*\{`), exportAsCSV},
	{"a Cypher script", regexp.MustCompile(`^(:begin$|(CREATE|MERGE) \(\w*:|UNWIND \[)`), "run it, and give a query"},
	{"JSON", regexp.MustCompile(`^\s*(\[\s*$|\[\s*[\[{]|\{\s*$|\{\s*")`), exportAsCSV},
	{"a table drawn as text", regexp.MustCompile(`^\s*(╒═|┌─|\+--+\+|--+(\+--+)+\s*$|\|?( ?:?---+:? ?\|)+( ?:?---+:?)?\s*$)`),
		"export its rows as CSV or, from cypher-shell, in the plain format"},
}, certainFormats...)

// loneGraphKeyword opens a GML file whose bracket is on the next line.
var loneGraphKeyword = regexp.MustCompile(`^\s*graph\s*$`)

// refuseForeign looks at one line, and at the text of the one before.
func refuseForeign(l line, previous string, o Options) error {
	if loneGraphKeyword.MatchString(previous) {
		l.text = previous + l.text
	}
	formats := foreignFormats
	if o.Delimiter != "" || o.Header != nil || o.choosesBothEnds() {
		formats = certainFormats
	}
	for _, format := range formats {
		if format.pattern.MatchString(l.text) {
			return l.errorf("this is %s, not an edge list; %s", format.name, format.fix)
		}
	}
	return nil
}
