package job

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract"
	"densek/internal/neotest"
	"densek/queries"
	"densek/solve"
	"densek/writeback"
)

// expectFound checks the groups, as inLetters writes them, and that the notes and warnings have some texts.
func expectFound(t *testing.T, job Job, search Search, groups string, texts ...string) Result {
	t.Helper()
	result, err := job.Find(t.Context(), search)
	neotest.Must(t, err)
	said := strings.Join(slices.Concat(result.Notes, result.Warnings), "\n")
	isUnsaid := func(text string) bool { return !strings.Contains(said, text) }
	if got := inLetters(result.Communities); got != groups || slices.ContainsFunc(texts, isUnsaid) {
		t.Fatalf("found %q, want %q with %q:\n%s", got, groups, texts, said)
	}
	return result
}

// ringsBesidePath is a file with a clique of each string's letters, and the weight that follows them.
func ringsBesidePath(rings ...string) Job {
	var rows strings.Builder
	rows.WriteString("source,target,weight\n")
	for i := range 2000 {
		fmt.Fprintf(&rows, "n%d,n%d,1\n", i, i+1)
	}
	for _, ring := range rings {
		letters, weight, _ := strings.Cut(ring, " ")
		for i, u := range letters {
			for _, v := range letters[:i] {
				fmt.Fprintf(&rows, "%c,%c,%s\n", u, v, weight)
			}
		}
	}
	return Job{File: strings.NewReader(rows.String())}
}

func TestFindSaysWhatItPassedOver(t *testing.T) {
	file := func() Job { return ringsBesidePath("abcdefgh 1", "ijklm 1", "pqrstu 0") }
	expectFound(t, file(), Search{}, "abcdefgh ijklm", "left out 15 pairs of weight 0")
	expectFound(t, file(), Search{Options: solve.FindOptions{MinSize: 6}}, "abcdefgh", "Passed over 1 group with too few members")
	expectFound(t, file(), Search{Options: solve.FindOptions{MinScore: 40}}, "abcdefgh", "1 group with a score under Options.MinScore (40)")
	expectFound(t, ringsBesidePath("ab 9", "bc 9", "cd 9"), Search{}, "", "1 connected part, which Options.Clusters lists", "Filter.MinWeight")

	result := expectFound(t, file(), Search{Top: 1, Options: solve.FindOptions{Clusters: true}}, "abcdefgh")
	if result.Communities[0].ListedAs != "cluster" || result.FoundAs["cluster"] != 2 {
		t.Errorf("with clusters: %q, of %v", result.Communities[0].ListedAs, result.FoundAs)
	}
	expectFound(t, ringsBesidePath("abcdefgh 1", "hijklm 1"), Search{Options: solve.FindOptions{Overlap: true}}, "abcdefgh hijklm")
}

func TestAPairOfWeightZeroBetweenMembersIsNoEdgeToTheOutside(t *testing.T) {
	job := ringsBesidePath("abcdefg 1", "bcdefgh 1", "ah 0", "az 1")
	if c := expectFound(t, job, Search{}, "abcdefgh").Communities[0]; c.Edges != 27 || c.OutsideEdges != 1 {
		t.Errorf("%d edges inside, and %d to the outside", c.Edges, c.OutsideEdges)
	}
}

// In holders, w to z have four things in common. Ten lodgers have one, and so has each of 80 couples. The others have
// a thing to themselves, but for the hermit.
const holders = `UNWIND range(1, 400) AS i CREATE (m:Member {name: 'm' + i, i: i})
	WITH m, CASE WHEN i <= 10 THEN 0 WHEN i <= 170 THEN (i + 1) / 2 ELSE i END AS home
	MERGE (thing:Thing {name: 'home' + home}) CREATE (m)-[:HOLDS]->(thing)
	WITH count(*) AS done CREATE (:Member {name: 'hermit'})
	FOREACH (name IN ['w', 'x', 'y', 'z'] | CREATE (m:Member {name: name})
		FOREACH (i IN range(1, 4) | MERGE (thing:Thing {name: 'phone' + i}) CREATE (m)-[:HOLDS]->(thing)))`

func sharedThings(t *testing.T, driver neo4j.DriverWithContext, param string, value int) Job {
	t.Helper()
	presets := queries.Presets()
	preset := presets[slices.IndexFunc(presets, func(p queries.Preset) bool { return p.Name == "shared-neighbours" })]
	bound, err := preset.Bind(map[string]any{"label": "Member", "type": "HOLDS", param: value})
	neotest.Must(t, err)
	return Job{Driver: driver, Preset: &bound}
}

func TestFindAmongMembersAndTheirThings(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(holders)
		t.Run("one thing is one fact", func(t *testing.T) {
			c := expectFound(t, sharedThings(t, db.Driver, "min_shared", 1), Search{}, "wxyz", "1 connected part", "80 more").Communities[0]
			got := fmt.Sprintln(c.Edges, c.Pairs, c.Weight, len(c.Shared), c.Shared[0].Labels, c.Shared[0].Caption, c.Shared[0].Members)
			if got != "6 6 24 4 [Thing] phone1 [0 1 2 3]\n" {
				t.Errorf("the ring is %s", got)
			}
		})
		t.Run("a stricter filter keeps the ring", func(t *testing.T) {
			job := sharedThings(t, db.Driver, "min_shared", 2)
			job.Marks = writeback.Marks{Label: "Ring"}
			expectFound(t, job, Search{}, "wxyz", "min_shared=2) left out 125 pairs")
			db.Expect(ringMembers, "w x y z")
			if shown, err := job.Show(t.Context(), "Ring", Selection{}); err != nil || !shown.ScoredOnShared {
				t.Errorf("the stored scores seem to be of the pairs: %v", err)
			}
		})
		t.Run("a ring above the cap is a warning", func(t *testing.T) {
			expectFound(t, sharedThings(t, db.Driver, "max_degree", 3), Search{}, "", "same 4 nodes have 4 neighbours", "max_degree to 4")
		})
		t.Run("a survey skips a question whose only sharers are above the cap", func(t *testing.T) {
			db.Run("CREATE (hall:Hall) WITH hall MATCH (m:Member) WHERE m.i <= 5 CREATE (m)-[:CROWDS]->(hall)")
			defer db.Run("MATCH (hall:Hall) DETACH DELETE hall")
			s := surveyor{run: run{Job: Job{Driver: db.Driver}}}
			q := Question{Preset: "shared-neighbours", Params: map[string]any{"label": "Member", "type": "CROWDS", "max_degree": 2}}
			neotest.Must(t, s.ask(t.Context(), &q, time.Minute))
			if !strings.Contains(q.Skipped, "The cap left out") {
				t.Errorf("skipped as %q", q.Skipped)
			}
		})
		t.Run("around one who shares nothing", func(t *testing.T) {
			for name, want := range map[string]string{"hermit": "shares nothing", "m300": "shares nothing", "nobody": "no node"} {
				_, err := sharedThings(t, db.Driver, "min_shared", 1).Find(t.Context(), Search{Around: []string{"name=" + name}})
				if !errors.Is(err, extract.ErrInput) || !strings.Contains(err.Error(), want) {
					t.Errorf("%s: %v", name, err)
				}
			}
		})
		t.Run("a failed lookup for a note costs a warning", func(t *testing.T) { checkFailedNaming(t, db) })
		t.Run("a stray relationship keeps the two sides", func(t *testing.T) {
			db.Run("MATCH (a {name: 'm300'}), (b {name: 'm301'}) CREATE (a)-[:INVITED]->(b)")
			job := Job{Driver: db.Driver, Query: extract.Query{Cypher: "MATCH (a)-[r]->(b) RETURN a, r, b"}}
			c := expectFound(t, job, Search{}, "phone1phone2phone3phone4wxyz", "416 of the 417 edges have :Member").Communities[0]
			if c.Pairs != 16 || c.Makeup != "4 :Member by 4 :Thing" {
				t.Errorf("%s, with %d pairs", c.Makeup, c.Pairs)
			}
		})
	})
}

// checkFailedNaming gives the query that names shared things a syntax error, on its way to the server.
func checkFailedNaming(t *testing.T, db *neotest.DB) {
	spoil := func(_ bool, data string) (string, bool) {
		return strings.ReplaceAll(data, "AS isSecret", "AS )sSecret"), true
	}
	driver, err := neo4j.NewDriverWithContext(neotest.NewProxy(t, db.Bolt, spoil).URI(), neo4j.NoAuth())
	neotest.Must(t, err)
	defer func() { _ = driver.Close(t.Context()) }()
	job := sharedThings(t, driver, "max_degree", 9)
	expectFound(t, job, Search{}, "wxyz", "a neighbour (10)", "Could not name what the cap", "Could not find out what the members share")
	if _, err := job.Densest(t.Context(), 1000, solve.Options{}); !errors.Is(err, solve.ErrTooSmall) {
		t.Errorf("the solver's own error became %v", err)
	}
}
