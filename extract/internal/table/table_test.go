package table

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"densek/internal/fault"
)

func read(text string, o Options) (*Edges, error) {
	o.MaxRows = cmp.Or(o.MaxRows, 1<<30)
	return Read(context.Background(), strings.NewReader(text), o)
}

// readText returns the graph as `spell` writes it, and the notes a line each.
func readText(text string, o Options) (spelled, notes string, err error) {
	e, err := read(text, o)
	if err != nil {
		return "", "", err
	}
	var lines []string
	for _, note := range notesOf(e) {
		lines = append(lines, note.String())
	}
	return spell(e), strings.Join(lines, "\n"), nil
}

// notesOf adds the notes on overlap where they apply.
func notesOf(e *Edges) []fault.Sentence {
	isSource := map[int32]bool{}
	for _, ends := range e.Ends {
		isSource[ends[0]] = true
	}
	if slices.ContainsFunc(e.Ends, func(ends [2]int32) bool { return isSource[ends[1]] }) {
		return slices.Concat(e.Notes, e.OverlapNotes)
	}
	return e.Notes
}

// spell writes the pairs as "a-b a-c=2.5 d", where d is in none. Loops are left out, and weights add up.
func spell(e *Edges) string {
	weights := map[string]float64{}
	parts := slices.Clone(e.Names)
	for i, ends := range e.Ends {
		a, b := e.Names[e.Vertices[ends[0]]], e.Names[e.Vertices[ends[1]]]
		if a == b {
			continue
		}
		parts[e.Vertices[ends[0]]], parts[e.Vertices[ends[1]]] = "", ""
		weight := 0.0
		if e.Weights != nil {
			weight = e.Weights[i]
		}
		weights[min(a, b)+"-"+max(a, b)] += weight
	}
	for edge, weight := range weights {
		if e.Weights != nil {
			edge += fmt.Sprintf("=%v", weight)
		}
		parts = append(parts, edge)
	}
	slices.Sort(parts)
	return strings.TrimLeft(strings.Join(parts, " "), " ")
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text) // It writes to memory.
	_ = w.Close()
	return out.String()
}

func utf16(text string, order unicode.Endianness, bom unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, bom).NewEncoder().String(text)
	return encoded
}

const (
	cleanFile  = "source,target,weight\nAda,Zoë,1.5\nZoë,Cy,2\n"
	cleanGraph = "Ada-Zoë=1.5 Cy-Zoë=2"
)

type goodFile struct {
	text    string
	options Options
	want    string
	note    string // part of the notes; "" if there must be none but that on the first edge
}

var goodFiles = []goodFile{
	// Encodings and line endings.
	{text: cleanFile, want: cleanGraph},
	{text: "\ufeff" + strings.ReplaceAll(cleanFile, "\n", "\r\n"), want: cleanGraph},
	{text: strings.ReplaceAll(cleanFile, "\n", "\r") + "\x1a", want: cleanGraph},
	{text: gzipped(utf16(cleanFile, unicode.LittleEndian, unicode.UseBOM)), want: cleanGraph},
	{text: utf16(cleanFile, unicode.BigEndian, unicode.IgnoreBOM), want: cleanGraph},
	{text: strings.ReplaceAll(cleanFile, "ë", "\xeb"), want: cleanGraph, note: "Windows-1252"},
	{text: strings.Replace(cleanFile, "ë", "e\u0308", 1), want: cleanGraph},

	// Preambles, headers, comments and quotes.
	{text: "Payments, from May to June;;\n;;\nVon;An;Weight\nAda;Zoë;1,5\n\n;;\nZoë;Cy;2\n", want: cleanGraph, note: "above line 3"},
	{text: "sep=|\nAda|Zoë|1.5\nZoë|Cy|2", want: cleanGraph, note: "Column 3 is read as the weight"},
	{text: "Source,Target,Type,Id,Label,Weight\nAda,Zoë,Undirected,0,,1.5\nZoë,Cy,Undirected,1,,2.0\n", want: cleanGraph},
	{text: "a.name,b.name,weight\n\"\"\"Ada\"\"\",\"\"\"Zoë\"\"\",1.5\n\"\"\"Zoë\"\"\",\"\"\"Cy\"\"\",2\n", want: cleanGraph},
	{text: ",weight,to,from\n0, 1.5 ,Zoë,Ada\n1,2,Cy,Zoë\n,weight,to,from\n", want: cleanGraph, note: "repeat the header"},
	{text: "Ada Zoë 1,5\nZoë Cy 2,0\n", want: cleanGraph, note: "Column 3"},
	{text: "# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n2 3 # why\n#3 1\n% end\n", want: "1-2 2-3", note: "comments: 1, the first on line 5"},
	{text: "My network of friends\n1 2\n2 3\n", want: "1-2 2-3", note: "above line 2"},
	{text: "\"Ng, Al\" \"Bo B\"\n\"Bo B\" Cy\n", want: "Bo B-Cy Bo B-Ng, Al"},
	{text: "Al Ng,Bo B\nBo B,\"Cy \"\"C\"\",\n\nJr\"\n", want: "Al Ng-Bo B Bo B-Cy \"C\",\n\nJr"},

	// Which rows are edges, and which columns their ends.
	{text: "a.name,b.name\nAda,Bo\nCy,null\n", want: "Ada-Bo Cy", note: "only one end"},
	{text: "node1,node2\nnode2,node3\n", want: "node1-node2 node2-node3"},
	{text: "a b\nc d\n", want: "a-b c-d"},
	{text: "Ada,Bo\nCy,Di\n", want: "Ada-Bo Cy-Di", note: "Header (yes)"},
	{text: "Ada,Bo\nCy,Di\n", options: Options{Header: new(true)}, want: "Cy-Di"},
	{text: "#go,#rust\n#rust,#zig\n", want: "#go-#rust #rust-#zig"},
	{text: "Ada,PAID,Bo\nBo,PAID,Cy\n", want: "Ada-Bo Bo-Cy"},
	{text: "007,7\n7,7\n", want: "007-7"},

	// Weights.
	{text: "1 2 1700000000\n2 1 1700000001\n", options: Options{NoWeights: true}, want: "1-2"},
	{text: "payer,payee,amount\nAda,Bo,5\n", want: "Ada-Bo", note: `Weight ("amount")`},
	{
		text:    "when,x,y,amount\n9,Ada,Bo,5\n8,Bo,Ada,1\n",
		options: Options{Source: "x", Target: "3", Weight: "Amount"},
		want:    "Ada-Bo=6",
	},
	{text: "a,b,1 234.5\nb,c,\"1,000.25\"\n", want: "a-b=1234.5 b-c=1000.25", note: "Column 3"},
	{text: "a,b,red\nb,c,blue\n", want: "a-b b-c", note: "Column 3 holds no plain numbers"},
	{text: "a;b;1.234\nb;c;0,5\nc;d;1.000,25\n", want: "a-b=1234 b-c=0.5 c-d=1000.25", note: "Column 3"},
	{text: "a,b,\"1,234\"\n", options: Options{Decimal: '.'}, want: "a-b=1234", note: "Column 3"},
}

var onlyFirstEdge = regexp.MustCompile(`^((Line \d+ is the header. )?The first edge is .*)?$`)

func TestFilesAsPeopleSaveThem(t *testing.T) { expectRead(t, goodFiles) }

func expectRead(t *testing.T, files []goodFile) {
	t.Helper()
	for _, c := range files {
		got, notes, err := readText(c.text, c.options)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		if got != c.want {
			t.Errorf("%q: read as %q, want %q", c.text, got, c.want)
		}
		if !strings.Contains(notes, c.note) || (c.note == "" && !onlyFirstEdge.MatchString(notes)) {
			t.Errorf("%q: the notes are %q, want %q", c.text, notes, c.note)
		}
	}
}

// badFile has part of the message that must refuse it.
type badFile struct{ text, want string }

var badFiles = []badFile{
	// Other formats.
	{"*Vertices 2\n1 \"a\"\n", "this is a Pajek file"},
	{"graph [\nnode [\n", "this is a GML file"},
	{"digraph g {\na -> b\n}\n", "this is a Graphviz file"},
	{"<?xml version=\"1.0\"?>\n", "this is XML or HTML"},
	{"[{\"a\": 1}]", "this is JSON"},
	{"+-------+\n| a | b |\n", "this is a table drawn as text"},
	{"PK\x03\x04rest", "an Excel workbook"},
	{"0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1\n1 0 0 1 0\n", "adjacency matrix"},

	// Rows.
	{"4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n", `line 1: "4 5" could be an edge`},
	{"4 9 5\n1 2 .5\n2 3 .5\n3 4 .5\n4 1 .5\n4 2 .5\n", `line 1: "4 9 5" could be an edge`},
	{"1 2\n2 3 5\n3 1 6\n", "line 1: the weight is missing"},
	{"1 2 5\n2 3 6\n3 1 7 x\n", "pass Source (1) Target (2) Weight (3)"},
	{"1 2\n2 3\n4\n3 1\n", `line 3: "4" has 1 column where the other rows have 2`},
	{"Ada,Bo\nNg, Al,Bo\nBo,Cy\n", `line 2: "Ng, Al,Bo" has 3 columns`},
	{"a,b\nb,\"c\nc,d\n", "line 2: a quote is never closed"},
	{"a,b\n#c,d\n", `line 2: "#c,d" could be a comment`},
	{"Zoë,b\nZo\xeb,c\n", "mixes encodings"},
	{"1.23E+15,7\n7,8\n", "rounded by a spreadsheet"},
	{"one\ntwo\n", "cannot find two columns"},

	// Weights.
	{"a,b,1\nb,c,\n", "line 2: the weight is missing"},
	{"a,b,1\nb,c,-2\n", `line 2: the weight "-2" must be`},
	{"a,b,1\nb,c,NaN\n", `line 2: the weight "NaN" must be`},
	{"a,b,1\nb,c,1e999\n", `line 2: the weight "1e999" must be`},
	{"a,b,n/a\nb,c,2\nc,a,3\n", `line 1: the weight "n/a" must be`},
	{"a;b;1.234\nb;c;2\n", `line 1: in the weight "1.234"`},
	{"a;b;1.5\nb;c;2,5\n", `line 2: the weight "2,5" has a different decimal mark from line 1`},
}

func expectRefused(t *testing.T, files []badFile) {
	t.Helper()
	for _, file := range files {
		got, _, err := readText(file.text, Options{})
		if err == nil || !strings.Contains(err.Error(), file.want) {
			t.Errorf("%.60q: %q, %v; want %q", file.text, got, err, file.want)
		} else if strings.Contains(err.Error(), "densek") || strings.Contains(err.Error(), "--") {
			t.Errorf("the library names a command or a flag: %v", err)
		}
	}
}

func TestAmbiguousAndForeignFilesAreRefused(t *testing.T) { expectRefused(t, badFiles) }

func TestDamagedAndOversizedFilesAreRefused(t *testing.T) {
	packed := gzipped(strings.Repeat("10 20\n30 40\n", 1000))
	blankKilobyte := strings.Repeat(" ", 999) + "\n"
	expectRefused(t, []badFile{
		{packed[:len(packed)-9], "cut short"},
		{"1 2\n" + strings.Repeat("x", 2<<20), "line 2: longer than the limit"},
		{gzipped(strings.Repeat(blankKilobyte, 40_000)), "exceed the limit"},
	})
}

func TestDoubtfulEndsAreNamed(t *testing.T) {
	for text, doubtful := range map[string]bool{
		"Target,Type,Weight\nAnn,Undirected,1\nBo,Undirected,2\n": true,
		"Source,Target,Weight\nAnn,Shop,1\nBo,Shop,2\n":           false,
		"Caller,Called,Weight\nAnn,Bo,1\nBo,Cy,2\n":               false,
	} {
		_, notes, err := readText(text, Options{})
		if err != nil || strings.Contains(notes, "choose others") != doubtful {
			t.Errorf("%q: notes %q, %v", text, notes, err)
		}
	}
}
