package extract

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"densek/internal/fault"
)

// readText returns the graph as `spell` writes it, and the notes a line each.
func readText(text string, o EdgeListOptions) (spelled, notes string, err error) {
	list, err := ReadEdgeList(context.Background(), strings.NewReader(text), o)
	if err != nil {
		return "", "", err
	}
	return spell(list.Graph, list.Names), strings.Join(list.Notes, "\n"), nil
}

const cleanFile = "source,target,weight\nAda,Zoë,1.5\nZoë,Cy,2\n"

func TestOptionsReachTheReaderAndItsNotesComeBack(t *testing.T) {
	for _, c := range []struct {
		text       string
		options    EdgeListOptions
		want, note string
	}{
		{text: "007,7\n7,7\n", want: "007-7", note: "Loops"},
		{text: "userId,filmId\n1,2\n2,3\n", want: "1-2 2-3", note: "pass TwoSided"},
		{text: "a,b;c\n", options: EdgeListOptions{Delimiter: ','}, want: "a-b;c"},
		{text: "a->b\n", options: EdgeListOptions{Delimiter: ',', LongDelimiter: "->"}, want: "a-b"},
		{text: "a;b;1.234\nb;a;2\n", options: EdgeListOptions{Decimal: ','}, want: "a-b=1236"},
		{text: "a b 1\nc d 2\n", options: EdgeListOptions{Header: new(true), NoWeights: true}, want: "c-d"},
		{text: "5 a b c\n", options: EdgeListOptions{Source: "2", Target: "4", Weight: "1"}, want: "a-c=5"},
	} {
		got, notes, err := readText(c.text, c.options)
		if err != nil || got != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("%q: read as %q, with %q, %v; want %q, with %q", c.text, got, notes, err, c.want, c.note)
		}
	}
	if _, notes, _ := readText("userId,filmId\n1,2\n3,4\n", EdgeListOptions{}); strings.Contains(notes, "TwoSided") {
		t.Errorf("no id is in both columns, but the notes are %q", notes)
	}
}

func TestARefusedFileIsBadInput(t *testing.T) {
	for _, text := range []string{"one\ntwo\n", "a,b,1\nb,c,\n", "\x1f\x8b"} {
		if _, _, err := readText(text, EdgeListOptions{}); !errors.Is(err, ErrInput) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestTwoSidedMembersCanBeSelectedAndLeftOut(t *testing.T) {
	o := EdgeListOptions{TwoSided: true, CountRepeats: true, Filter: &Filter{Exclude: []string{"source:2"}}}
	list, err := ReadEdgeList(t.Context(), strings.NewReader("1 1\n1 1\n1 2\n2 1\n10 2\n"), o)
	if err != nil {
		t.Fatal(err)
	}
	if got := spell(list.Graph, list.Names); got != "source:1-target:1=2 source:1-target:2=1 source:10-target:2=1" {
		t.Errorf("read as %q", got)
	}
	for v, name := range list.Names {
		if !slices.Equal(list.Select(name), []int{v}) || list.Sides()[v] != strings.HasPrefix(name, "target:") {
			t.Errorf("%s is selected as %v, on the second side: %v", name, list.Select(name), list.Sides()[v])
		}
	}
}

func TestFilesWithoutEdgesAreEmpty(t *testing.T) {
	for _, text := range []string{"", "# nothing\n", "source,target\n", "1 1\n"} {
		if _, _, err := readText(text, EdgeListOptions{}); !errors.Is(err, ErrEmpty) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestMaxEdgesLimitsTheRowsOfAFile(t *testing.T) {
	const threeRows = "source,target\n1,2\n2,3\n3,4\n"
	if _, _, err := readText(threeRows, EdgeListOptions{MaxEdges: 3}); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	_, _, err := readText(threeRows, EdgeListOptions{MaxEdges: 2})
	if !errors.Is(err, ErrTooLarge) || errors.Is(err, ErrInput) {
		t.Errorf("past the limit: %v", err)
	}
}

func TestReadingAFileStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	file := strings.NewReader(strings.Repeat("10 20\n", 100_000))
	if _, err := ReadEdgeList(ctx, file, EdgeListOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if file.Len() == 0 {
		t.Error("the file was read to its end")
	}
}

func TestAdviceNamesOptionsThatACallerCanRespell(t *testing.T) {
	bracketed := func(option, value string) string { return "<" + strings.TrimSpace(option+" "+value) + ">" }
	for _, c := range []struct {
		text    string
		options EdgeListOptions
		want    string
	}{
		{text: "Ada,Bo\nCy,Di\n", want: "If it is a header, pass <Header yes>."},
		{text: "1 2 3\n", want: "pass <NoWeights>."},
		{text: "payer,payee,100%s\nAda,Bo,5\n", want: `pass <Weight "100%s"> to use it.`},
		{text: "Target,Type,Weight\nAnn,Undirected,1\n", want: "<Source> and <Target> choose others."},
		{text: "one\ntwo\n", want: "or pass <Delimiter>"},
		{text: "4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n", want: "pass <Header no> for an edge, or <Header yes> to"},
		{text: strings.Repeat("0 1 0 0 1\n", 5), want: "columns with <Source> and <Target>"},
		{text: "x,y,z\na,b,c\n", options: EdgeListOptions{Header: new(true)}, want: "pass <Source 1> <Target 2> to join"},
		{text: "a,b,1\nb,c,\n", want: "or pass <NoWeights>"},
		{text: "a,b,-1\n", want: "with <Weight>, or pass <NoWeights>"},
		{text: "a;b;1.234\n", want: "with <Decimal .> or <Decimal ,>"},
		{text: "a;b;1.5\n", options: EdgeListOptions{Decimal: ','}, want: `does not fit <Decimal ",">`},
		{text: "1 2\n", options: EdgeListOptions{Source: "x"}, want: `<Source> "x"`},
		{text: "from,to\n1,2\n", options: EdgeListOptions{Target: "x"}, want: `<Target> "x"`},
		{text: "1 2\n", options: EdgeListOptions{Weight: "3"}, want: `<Weight> "3"`},
		{text: "1 2\n", options: EdgeListOptions{Source: "2", Target: "2"}, want: "<Source> and <Target> are the same column"},
		{text: "1 2\n", options: EdgeListOptions{Weight: "2"}, want: "another with <Weight>, or pass <NoWeights>"},
		{text: "1 2\n2 3\n", options: EdgeListOptions{MaxEdges: 1}, want: "raise <MaxEdges>"},
	} {
		var plain, respelled string
		list, err := ReadEdgeList(t.Context(), strings.NewReader(c.text), c.options)
		if err != nil {
			plain = err.Error()
			respelled = fault.Reword(err, bracketed)
		} else {
			plain = strings.Join(list.Notes, "\n")
			respelled = strings.Join(list.NotesIn(bracketed), "\n")
		}
		if !strings.Contains(respelled, c.want) {
			t.Errorf("%q: respelled as %q, want %q in it", c.text, respelled, c.want)
		}
		if plain == "" || strings.Contains(plain, "--") || strings.Contains(plain, "%!") {
			t.Errorf("%q: the library says %q", c.text, plain)
		}
	}
}

func TestRowOrderAndDirectionDoNotMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		node := rapid.IntRange(10, 13) // so few that pairs repeat, and their weights are summed
		forward := []string{"1 2 3"}
		backward := []string{"2,1,3"}
		for range rapid.IntRange(1, 20).Draw(t, "rows") {
			source := node.Draw(t, "source")
			target := node.Draw(t, "target")
			hundredths := rapid.IntRange(10, 99).Draw(t, "hundredths")
			forward = append(forward, fmt.Sprintf("%d %d 0.%d", source, target, hundredths))
			backward = append(backward, fmt.Sprintf("%d,%d,0.%d", target, source, hundredths))
		}
		slices.Reverse(backward)
		read := func(rows []string) *EdgeList {
			list, err := ReadEdgeList(t.Context(), strings.NewReader(strings.Join(rows, "\n")), EdgeListOptions{})
			if err != nil {
				t.Fatal(err)
			}
			return list
		}
		// Only the sides and the notes, which go by the columns and the first row, may differ.
		a := read(forward)
		b := read(backward)
		if !reflect.DeepEqual(a.Graph, b.Graph) || !slices.Equal(a.Names, b.Names) {
			t.Fatalf("forward %s, backward %s", spell(a.Graph, a.Names), spell(b.Graph, b.Names))
		}
	})
}
