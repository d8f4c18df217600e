package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const triangle = "Ida-Jo Ida-Kim Jo-Kim"

var neo4jFiles = []goodFile{
	// Browser.
	{
		text: "\ufeffu,r,s\n\"(:U {n: Ida,a: 1})\",[:AT],(:S {n: X})\n\"(:U {n: Jo,a: 1})\",[:AT],(:S {n: X})\n",
		want: "(:S {n: X})-(:U {n: Ida,a: 1}) (:S {n: X})-(:U {n: Jo,a: 1})", note: `columns "u" and "s"`,
	},
	{text: "p\n(:A)-[:R]->(:B)<-[:R]-(:C)\n(:D)\n", want: "(:A)-(:B) (:B)-(:C) (:D)", note: "only one end"},
	{text: "p\n(:A)-[:R {weight: 2}]->(:B)-[:R {weight: 0.5}]->(:C)\n", want: "(:A)-(:B)=2 (:B)-(:C)=0.5", note: "with weight 2"},
	{text: "who,knows\nIda,\"[Jo, Kim]\"\nJo,[Kim]\nLu,[]\n", want: triangle + " Lu", note: "read as a list"},
	{text: "from,to\nIda,[deleted]\nJo,[deleted]\n", want: "Ida-[deleted] Jo-[deleted]"},

	// cypher-shell.
	{text: "properties(a), properties(b)\n{n: 1, m: 2}, {n: 2}\n", want: "{n: 1, m: 2}-{n: 2}"},
	{text: "x, y\n\"Ida\", \"Jo \\\"J\\\", Jr\"\n\"Kim\", NULL\n", want: `Ida-Jo "J", Jr Kim`, note: "NULL, as on line 3"},
	{
		text:    "a, r, b\n(:P {a: 1, n: \"x)\"}), [:R {sum: 4, at: 9}], (:P {a: 1, n: \"y\"})\n",
		options: Options{Weight: "sum"},
		want:    `(:P {a: 1, n: "x)"})-(:P {a: 1, n: "y"})=4`, note: "told apart by their text",
	},
	{text: "n, all\n\"Ida\", [\"Jo\", \"Kim\"]\n\"Jo\", [\"Kim\"]\n", want: triangle, note: "read as a list"},
	{
		text: "p\n" + `(:P {n: "C:\", a: 1})-[:R]->(:P {n: "two` + "\n" + `lines"})` + "\n",
		want: `(:P {n: "C:\", a: 1})-(:P {n: "two` + "\n" + `lines"})`, note: `from column "p"`,
	},

	// APOC.
	{
		text:    "_id:id,n:int,_start:id,_end:id,n\n0,9,,,\n,,0,1,3\n",
		options: Options{Weight: "n"},
		want:    "0-1=3", note: "describe a node",
	},
	{text: "a,all\n" + `"C:\","[""Jo""]"` + "\n" + `"Kim","[""C:\\""]"` + "\n", want: `C:\-Jo C:\-Kim`, note: "as a list"},
	{
		text: "p\n" + `"[{""id"":0},{""start"":0,""end"":1},{""id"":1}]"` + "\n",
		want: `{"id":0}-{"id":1}`, note: `from column "p"`,
	},
	{
		text: `"_id","_labels","weight","_start","_end","_type","weight"` + "\n" +
			`"0",":P","80",,,,` + "\n" + `"1",":P","70",,,,` + "\n" + `"2",":P","",,,,` + "\n" + `,,,"0","1","R","3"` + "\n",
		want: "0-1=3 2", note: "describe a node give no edge: 3",
	},
	{text: `"r"` + "\n" + `"{""id"":""5"",""start"":{""id"":""1""},""end"":{""id"":""2""}}"` + "\n", want: "1-2"},

	// neo4j-admin.
	{text: "a:START_ID(P),at:int,b:END_ID(P)\n1,1999,2\n2,1998,3\n", want: "1-2 2-3", note: `Weight ("at:int")`},
	{text: ":START_ID(U);:END_ID(F);:TYPE\n1;1;SAW\n1;2;SAW\n", want: "source:1-target:1 source:1-target:2", note: "separate ids"},
	{text: ":START_ID(U),:END_ID(F),n:int\nu,f,2\n", options: Options{Weight: "n"}, want: "f-u=2"},
}

var otherFiles = []goodFile{
	// Row indices, times, and ids beside names.
	{text: ",p,q\n0,Ida,Jo\n1,Jo,Kim\n2,Kim,Ida\n", want: triangle},
	{text: ",0,1\n0,7,8\n1,8,9\n", want: "7-8 8-9"},
	{text: "0,1\nIda,Jo\nJo,Kim\nKim,Ida\n", want: triangle},
	{text: "0,1\n7,8\n8,9\n", want: "0-1 7-8 8-9", note: "Header (yes)"},
	{text: "\"p\" \"q\"\n\"1\" 7 8\n\"2\" 8 9\n", want: "7-8 8-9"},
	{text: "day,p,q\n1/2/2020,Ida,Jo\n2/2/2020,Jo,Kim\n3/2/2020,Kim,Ida\n", want: triangle},
	{text: "1600000000 7 8\n1600000005 8 9\n1600000009 9 7\n", want: "7-8 7-9 8-9", note: "columns 2 and 3"},
	{text: "from_name,from_id,to_id,to_name\nIda,1,2,Jo\nJo,2,3,Kim\n", want: "1-2 2-3"},
	{text: "from_name,to_name,to_id,from_id\nIda,Jo,2,1\n", want: "1-2"},
	{text: "from,from_name,to_name\n1,Ida,Jo\n", want: "Ida-Jo", note: ""},
	{text: "user_id,user_name,shop_id,shop_name\n1,Ida,70,X\n2,Jo,80,Y\n", want: "1-70 2-80"},
	{text: "1,Ida,70,X\n2,Jo,70,X\n1,Ida,80,Y\n", want: "1-70 1-80 2-70", note: "columns 1 and 3"},
	{text: "s,t,w\n1,2,5\n2,3,6\n", want: "1-2 2-3", note: `Weight ("w")`},
	{text: ",Unnamed: 0,p,q\n0,0,7,8\n1,1,8,9\n", want: "7-8 8-9"},
	{text: "p\tq\n1\t7\t8\n2\t8\t9\n3\t9\t7\n4\t6\t7\n5\t6\t8\n", want: "6-7 6-8 7-8 7-9 8-9"},
	{text: "from_stop,lines,to_stop\nX,4,Y\nZ,5,W\n", want: "W-Z X-Y", note: `columns "from_stop" and "to_stop"`},

	// Headers.
	{text: "buyer,shop,amount,memo\nIda,X,5,hi\nJo,X,6,ho\n", want: "Ida-X Jo-X", note: `Weight ("amount")`},
	{text: "amount,shop,buyer\n$,,\n5,X,Ida\n6,X,Jo\n", want: "Ida-X Jo-X", note: `Weight ("amount")`},
	{text: "Gene A,Gene B\nIda,Jo\nJo,Kim\n", want: "Ida-Jo Jo-Kim"},
	{text: "# p,q,n\nIda,Jo,2\n", options: Options{Source: "q", Target: "p"}, want: "Ida-Jo=2", note: "Line 1 is the header"},
	{text: "#p1\tp2\tp1_id\tscore\nIda\tJo\t901\t2\nJo\tKim\t902\t3\n", want: "Ida-Jo Jo-Kim", note: `Weight ("score")`},
	{text: "#p q n\nIda Jo 2\nJo Kim 3\n", options: Options{Header: new(true), Weight: "n"}, want: "Ida-Jo=2 Jo-Kim=3"},
	{text: "# some small graph\n1 2 5\n2 3 6\n", want: "1-2=5 2-3=6", note: "Column 3"},
	{text: "#one two\n#three four five\nIda Jo\n", want: "Ida-Jo", note: "comments: 2"},
	{text: "al.reid,bo.ng\nIda,Jo\nJo,Kim\n", want: "Ida-Jo Jo-Kim al.reid-bo.ng", note: "Header (yes)"},

	// Names.
	{text: "from,to\nIda,Jo\nIDA,Jo\n", want: "IDA-Jo Ida-Jo", note: "read as two nodes"},
	{text: "from,to\nIda,Jo\nＩｄａ,Jo.\n", want: "Ida-Jo Jo.-Ｉｄａ", note: "2 pairs"},
	{text: "1e+05 2\n100000 3\n", want: "100000-3 1e+05-2", note: "read as two nodes"},
	{text: "from,to\n1,2\n2,3\n3,nan\n", want: "1-2 2-3", note: "missing end"},
	{text: "from,to\nIda,nan\nIda,Jo\n", want: "Ida-Jo Ida-nan"},
	{text: "Ida\u00a0Jo\nJo\u00a0Kim\n", want: "Ida-Jo Jo-Kim"},
	{text: "from,to\nIda,Jo\nKim,NA\nJo,\"NA\"\n", want: "Ida-Jo Jo-NA Kim", note: "NA, as on line 3"},
	{text: "from,to\nZA,NA\nZA,BW\n", want: "BW-ZA NA-ZA"},
	{text: "from,to\n1,2.0\n2,3.0\n", want: "1-2 2-3", note: `"2.0" and "2" are read as one node`},
	{text: "from,to\n2,2.1\n2.0,2.1\n", want: "2-2.1 2.0-2.1", note: "read as two nodes"},
	{text: "from,to\nAl\u00a0Ng,Jo\nKim,Al Ng\n", want: "Al Ng-Jo Al Ng-Kim", note: "read as one node"},

	// Two id spaces.
	{text: "userId,filmId\n1,2\n2,3\n", want: "1-2 2-3", note: "pass TwoSided"},
	{text: "user1,user2\n1,2\n2,3\n", want: "1-2 2-3"},
	{text: "1::2::5::77\n2::3::4::78\n", want: "1-2=5 2-3=4", note: "pass TwoSided"},
	{text: "7,7\n8,\n", options: Options{TwoSided: true}, want: "source:7-target:7 source:8", note: "separate ids"},

	// Formats.
	{text: "1 2 {'at': 5, 'weight': 3}\n2 3 {'weight': np.float64(0.5)}\n", want: "1-2=3 2-3=0.5"},
	{text: "(0, 1) (0, 2) {}\n", want: "(0, 1)-(0, 2)", note: "no attribute named weight"},
	{text: "% bip posweighted\n% 2 1 2\n1 1 4\n1 2 3\n", want: "source:1-target:1=4 source:1-target:2=3", note: "KONECT"},
	{text: "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", want: "1-2 2-3", note: "line 2 gives its size"},
	{text: "%%MatrixMarket matrix coordinate real symmetric\n% 3 3 2\n2 1 4\n3 2 5\n", want: "1-2=4 2-3=5", note: "start on line 3"},
	{text: "%%MatrixMarket matrix coordinate real general\n1 2 9\n1 1 4\n", want: "source:1-target:1=4", note: "declares 9 edges"},
	{text: "c hello, you\np edge 3 2\nn 1 9\ne 1 2\ne 2 3\n", want: "1-2 2-3", note: "DIMACS"},
	{text: "p sp 3 2\na 1 2 7\na 2 3 8\n", want: "1-2=7 2-3=8", note: "DIMACS"},
	{text: "e 1 2\ne 2 3\n", want: "1-2 2-3", note: "DIMACS"},

	// An option beats a guess.
	{text: "up,down\nstart,end\nin,out\n", options: Options{Header: new(false)}, want: "down-up end-start in-out"},
	{text: "sep=;\nIda,Jo\n", options: Options{Delimiter: ","}, want: "Ida-Jo"},
	{text: "[[A]],[[B]]\n", options: Options{Delimiter: ","}, want: "[[A]]-[[B]]"},
	{text: "Ida -> Jo\n", options: Options{Delimiter: "->"}, want: "Ida-Jo"},
}

var chosenEnds = Options{Source: "1", Target: "2"}

var untidyFiles = []goodFile{
	// A mark that ends every value of a column.
	{text: "1\t2;\n2\t3;\n3\t1", want: "1-2 1-3 2-3", note: `The ";" that ends the values of column 2`},
	{text: "1,2;;\n2,3;;\n", want: "1-2 2-3", note: "column 2 is no part"},
	{text: "from,to,weight;\n\"Ida\",\"Jo\",\"2\";\nJo,Kim,3;\n", want: "Ida-Jo=2 Jo-Kim=3", note: "column 3 is no part"},
	{text: "Ida:\tJo\nJo:\tKim\n", want: "Ida-Jo Jo-Kim", note: "column 1 is no part"},
	{text: "Ida;Jo;\nJo;Kim;\n", want: "Ida-Jo Jo-Kim"},
	{text: "Ida\tJo:\nJo:\tKim\n", want: "Ida-Jo: Jo:-Kim"},

	// Quotes around each whole line.
	{text: "\"Ida\tJo\"\n\"Jo\tKim\"\n", want: "Ida-Jo Jo-Kim", note: "Each whole line is in quotes"},
	{text: "from,to\n\"Ida,\"\"Ng, Al\"\"\"\n\"Jo,Ida\"\n", want: "Ida-Jo Ida-Ng, Al", note: "Each whole line"},
	{text: "\"Ida Jo\"\n\"Jo Kim\"\n", options: Options{Delimiter: " "}, want: "Ida-Jo Jo-Kim", note: "Each whole line"},

	// Columns that are not asked for.
	{text: "Al Bo x y z w\nIda Jo x\nJo Kim x\nKim Ida x y\n", options: chosenEnds, want: "Al-Bo " + triangle, note: "more columns than the others are read like them: 2"},
	{text: "p,q,rest\n7,8,0,0,0\n", options: Options{Source: "p", Target: "q"}, want: "7-8", note: "more columns"},
	{text: "a list of pairs\nIda Jo\nJo Kim\n", options: chosenEnds, want: "Ida-Jo Jo-Kim", note: "above line 2"},

	// An index without a title.
	{text: "p,q\n0,a,b\n1,b,c\n0,a,b\n1,b,c\n0,a,b\n1,a,b\n", options: Options{Source: "p", Target: "q"}, want: "a-b b-c"},
	{text: "from,to\n3,a,b\n9,b,c\n11,a,b\n20,b,c\n26,a,b\n", want: "a-b b-c", note: "is read as an index"},
	{text: ",p,q\n0,7,8\n1,8,9\n2,7,8\n0,7,8\n1,8,9\n2,8,9\n", want: "7-8 8-9"},

	// A line of sizes.
	{text: "3 3 2\n1 2\n2 3\n", want: "1-2 2-3", note: `It starts with "3 3 2"`},
	{text: "3,2\n1,2,5\n2,3,6\n", want: "1-2=5 2-3=6", note: "above line 2"},
	{text: "3,2\n1,2,5\n2,3,6\n", options: Options{Header: new(true)}, want: "1-2=5 2-3=6", note: "Line 1 is the header"},
	{text: "3 3 2\n1 2 5\n2 3 6\n", options: Options{Header: new(true)}, want: "1-2=5 2-3=6", note: "Column 3"},
	{text: "3 1\n1 2 5\n2 3 6\n", options: Options{NoWeights: true}, want: "1-2 1-3 2-3"},
	{text: "3\n2\n1 2\n2 3\n", want: "1-2 2-3", note: "above line 3"},
	{text: "3 1 5\n1 2 1\n2 3 1\n3 4 1\n4 1 1\n4 2 1\n", want: "1-2=1 1-3=5 1-4=1 2-3=1 2-4=1 3-4=1", note: "Column 3"},

	// Names that could be titles.
	{text: "user1 user2\nuser3 user4\n", want: "user1-user2 user3-user4"},
	{text: "nodeA,nodeB\nnodeC,nodeD\n", want: "nodeA-nodeB nodeC-nodeD", note: "Header (yes)"},
	{text: "user1,user2\nuser_3,user_4\n", want: "user_3-user_4"},
	{text: "customer,shop\nIda,Deli\n", want: "Deli-Ida"},
	{text: "user,item\nuser3,item4\n", want: "item4-user3"},
}

func TestTitlesAreNotTrustedIfEveryRowHasOneColumnMore(t *testing.T) {
	if got, _, err := readText("p,q\nx,a,b\nx,b,c\n", Options{Source: "p", Target: "q"}); err == nil {
		t.Errorf("read as %q", got)
	}
}

func TestUntidyFilesAreRead(t *testing.T) { expectRead(t, untidyFiles) }

func TestWhatNeo4jsToolsWriteIsRead(t *testing.T) { expectRead(t, neo4jFiles) }

func TestWhatOtherToolsWriteIsRead(t *testing.T) { expectRead(t, otherFiles) }

var noEdgeLists = []badFile{
	{"version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 9\n", "a Git LFS pointer"},
	{"graph\n[\n node [ id 1 ]\n]\n", "a GML file"},
	{" a | b\n---+---\n 1 | 2\n", "a table drawn as text"},
	{"1 Ida\n2 Jo\n#\n1 2\n", "a TGF file"},
	{"4 4\n2 3 4\n1 3\n1 2\n1\n", "METIS"},
	{"a b c d\nb c d\nc d\nd\n", "an adjacency list"},
	{"a,b,c,d\nb,c,d,\nc,d,,\n", "an adjacency list"},
	{"a on b c\nb on c\nc on d\n", "a SIF file"},
	{"id,name,age\n1,Ida,30\n2,Jo,40\n", "a node table"},
	{"key:ID(P),age:int\n1,30\n2,40\n", "a node table"},
	{":ID,name,:LABEL\n1,Ida,P;Q\n", "a node table"},
	{",x,y,z\nIda,1,0,1\nJo,0,1,1\nKim,1,1,0\n", "incidence matrix"},
	{",Ida,Jo\nIda,0,4\nJo,4,0\n", "adjacency matrix"},
	{"n\n(:P {a: 1, b: 2})\n(:P {a: 2, b: 2})\n", "not both ends"},
	{"r\n[:R]\n[:R]\n", "not both ends"},
	{"p edge 2 1\ne 1 2\nx 1 2\n", "not an edge of a DIMACS file"},
	{"1 [a \"\n2 b]\n", "a quote is never closed"},
	{"#tag,Jo\nJo,Kim\n", "could be a comment or an edge"},
}

func TestWhatIsNoEdgeListIsRefusedByName(t *testing.T) { expectRefused(t, noEdgeLists) }

func TestLinesSurviveTheEndsOfBlocks(t *testing.T) {
	const rows = 70_000 // more than one chunk of a list, too
	for _, ending := range []string{"\n", "\r\n", "\r"} {
		var file strings.Builder
		for i := range rows {
			fmt.Fprintf(&file, "%d,n%d,%d%s", i, i, i, ending)
		}
		file.WriteString("7,7,1,1")
		o := Options{Source: "1", Target: "2"}
		if _, _, err := readText(file.String(), o); err == nil || !strings.Contains(err.Error(), fmt.Sprintf("line %d:", rows+1)) {
			t.Errorf("%q: %v", ending, err)
		}
		e, err := read(strings.TrimSuffix(file.String(), "7,7,1,1"), o)
		if err != nil || len(e.Ends) != rows {
			t.Fatalf("%q: %v", ending, err)
		}
		for i, ends := range e.Ends {
			if e.Names[e.Vertices[ends[0]]] != fmt.Sprint(i) || e.Names[e.Vertices[ends[1]]] != fmt.Sprint("n", i) || e.Weights[i] != float64(i) {
				t.Fatalf("%q: row %d is misread", ending, i)
			}
		}
	}
}

// refuseHugeNames adds a long name when there is room for just so many bytes more.
func refuseHugeNames(room int) error {
	names := &nameNumbering{excessBytes: maxExcessNameBytes - room}
	long := strings.Repeat("x", usualNameBytes+60)
	rows := batcher{sources: names, targets: names, batch: [2][]string{{long, long}, {"x", "y"}}} // A name counts once.
	return rows.flush()
}

func TestHugeNamesAreRefusedBeforeTheyFillTheMemory(t *testing.T) {
	if err := refuseHugeNames(60); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if err := refuseHugeNames(59); !errors.Is(err, ErrTooMuch) {
		t.Errorf("past the limit: %v", err)
	}
}

func TestNamesAreNumberedInTheOrderFirstSeen(t *testing.T) {
	// These are near the limits of the array, and of what the index keeps in a slot.
	name := rapid.StringMatching(`[01]{1,2}|10{5,7}|a{18,21}[ab]|[a-z]{1,2}`)
	rapid.Check(t, func(t *rapid.T) {
		var got nameNumbering
		var names []string
		for _, n := range rapid.SliceOfN(name, 0, 200).Draw(t, "names") {
			if !slices.Contains(names, n) {
				names = append(names, n)
			}
			if want := slices.Index(names, n); int(got.number(n)) != want {
				t.Fatalf("%q has the number %d, want %d", n, got.number(n), want)
			}
		}
		slices.SortFunc(names, CompareNames)
		if !slices.EqualFunc(got.sorted(), names, func(a numberedName, b string) bool { return a.name == b }) {
			t.Fatalf("sorted as %v, want %q", got.sorted(), names)
		}
	})
}
