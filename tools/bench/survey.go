package main

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"densek/internal/neo"
	"densek/internal/sandbox"
	"densek/internal/words"
	"densek/queries"
)

const (
	generatedDatabases = 20
	// shownAtF1 is how well a group must agree with a ring to count as showing it.
	shownAtF1 = 0.9
)

// survey runs densek survey, told nothing, on generated databases, on Neo4j's crime example and on a large database.
func survey(ctx context.Context, s settings) error {
	return s.printTables(ctx, []table{{"generated", surveyGenerated}, {"pole", surveyPole}, {"large", surveyLarge}})
}

// surveyed is the JSON of a survey.
type surveyed struct {
	Shape     struct{ Nodes, Relationships int }
	Questions []struct {
		Title, Skipped string
		Communities    []surveyedGroup
	}
	Seconds struct{ Total float64 }
}

type surveyedGroup struct {
	Members []struct {
		ID, Caption string
		Labels      []string
	}
	ListedAs string `json:"listed_as"`
}

// shell runs a line as if it were pasted, with the rig's densek and server, and returns what it prints.
func (r *rig) shell(ctx context.Context, line string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "sh", "-c", line)
	cmd.Env = []string{"PATH=" + filepath.Dir(r.binary), "NEO4J_URI=" + r.server.URI()}
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", line, err, out)
	}
	return out, nil
}

func (r *rig) shellJSON(ctx context.Context, line string, report any) error {
	out, err := r.shell(ctx, line+" --format json")
	if err != nil {
		return err
	}
	return json.Unmarshal(out, report)
}

// surveyGenerated takes the databases numbered from -seed.
func surveyGenerated(ctx context.Context, s settings) error {
	return withRig(ctx, sandbox.Config{}, func(r *rig) (err error) {
		r.driver, err = r.server.Driver()
		if err != nil {
			return err
		}
		heading("database", "labels", "relationships", "questions", "time", "rings missed", "commands that agree", "groups without rings")
		var total generatedScore
		for seed := uint64(s.seed); seed < uint64(s.seed)+generatedDatabases; seed++ {
			if !s.only.MatchString(fmt.Sprint(seed)) {
				continue
			}
			if err := r.surveyModel(ctx, seed, s.verbose, &total); err != nil {
				return err
			}
		}
		fmt.Printf("\n%d of %d rings shown; %d of %d commands agree; no group without rings in %d of %d.\n",
			total.shown, len(ringKinds)*total.databases, total.agreeing, total.commands, total.quiet, total.databases)
		return nil
	})
}

type generatedScore struct{ databases, shown, commands, agreeing, quiet int }

func (r *rig) surveyModel(ctx context.Context, seed uint64, verbose bool, total *generatedScore) error {
	without, err := r.loadAndSurvey(ctx, newModel(seed, false))
	if err != nil {
		return err
	}
	var falseGroups []string
	for _, q := range without.Questions {
		if slices.ContainsFunc(q.Communities, func(g surveyedGroup) bool { return g.ListedAs != "cluster" }) {
			falseGroups = append(falseGroups, q.Title)
		}
	}
	m := newModel(seed, true)
	with, err := r.loadAndSurvey(ctx, m)
	if err != nil {
		return err
	}
	missed := slices.DeleteFunc(slices.Clone(ringKinds), func(kind string) bool { return with.shows(m, m.rings[kind]) })
	text, err := r.shell(ctx, "densek survey")
	if err != nil {
		return err
	}
	if verbose {
		fmt.Fprintf(os.Stderr, "%srings: %v\n", text, m.rings)
	}
	commands, agreeing, err := r.pasteCommands(ctx, string(text), with)
	if err != nil {
		return err
	}
	row(seed, m.labels, words.Count(with.Shape.Relationships), len(with.Questions), fmt.Sprintf("%.1f s", with.Seconds.Total),
		strings.Join(missed, ", "), fmt.Sprintf("%d of %d", agreeing, commands), strings.Join(falseGroups, "; "))
	total.databases++
	total.shown += len(ringKinds) - len(missed)
	total.commands += commands
	total.agreeing += agreeing
	if len(falseGroups) == 0 {
		total.quiet++
	}
	return nil
}

func (s surveyed) shows(m *model, ring []int) bool {
	isInRing := map[any]bool{}
	for _, n := range ring {
		isInRing[m.nodes[n].properties["name"]] = true
	}
	for _, q := range s.Questions {
		for _, group := range q.Communities {
			common := 0
			for _, member := range group.Members {
				if name, _, _ := strings.Cut(member.Caption, " "); isInRing[name] {
					common++
				}
			}
			if 2*float64(common) >= shownAtF1*float64(len(ring)+len(group.Members)) {
				return true
			}
		}
	}
	return false
}

// pasteCommands runs each command of the text, and compares its first groups with those of its question.
func (r *rig) pasteCommands(ctx context.Context, text string, s surveyed) (commands, agreeing int, err error) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); !strings.HasPrefix(line, "densek ") {
			continue
		}
		var pasted struct{ Communities []surveyedGroup }
		if err := r.shellJSON(ctx, line, &pasted); err != nil {
			return 0, 0, err
		}
		shown := s.Questions[commands].Communities
		if fmt.Sprint(shown) == fmt.Sprint(pasted.Communities[:min(len(shown), len(pasted.Communities))]) {
			agreeing++
		}
		commands++
	}
	return commands, agreeing, nil
}

func (r *rig) loadAndSurvey(ctx context.Context, m *model) (s surveyed, err error) {
	if err := r.loadModel(ctx, m); err != nil {
		return s, err
	}
	err = r.shellJSON(ctx, "densek survey", &s)
	return s, err
}

// loadModel replaces the database. Unlike the bulk importer, it needs no restart.
func (r *rig) loadModel(ctx context.Context, m *model) error {
	target := neo.Target{Driver: r.driver, Write: true, Step: "bench"}
	if _, err := target.Rows(ctx, "MATCH (n) DETACH DELETE n", nil); err != nil {
		return err
	}
	nodes := map[string][]any{}
	for i, node := range m.nodes {
		labels := cypherNames(node.labels...)
		nodes[labels] = append(nodes[labels], []any{i, node.properties})
	}
	ids := make([]any, len(m.nodes))
	for _, labels := range slices.Sorted(maps.Keys(nodes)) {
		cypher := "UNWIND $rows AS row CREATE (n" + labels + ") SET n = row[1] RETURN collect([row[0], id(n)])"
		created, err := target.Rows(ctx, cypher, neo.Params{"rows": nodes[labels]})
		if err != nil {
			return err
		}
		for _, pair := range neo.List[[]any](created[0][0]) {
			ids[neo.As[int64](pair[0])] = pair[1]
		}
	}
	relationships := map[string][]any{}
	for _, link := range m.relationships {
		relationships[link.typ] = append(relationships[link.typ], []any{ids[link.from], ids[link.to]})
	}
	for typ, rows := range relationships {
		cypher := "UNWIND $rows AS row MATCH (a) WHERE id(a) = row[0] MATCH (b) WHERE id(b) = row[1] CREATE (a)-[" + cypherNames(typ) + "]->(b)"
		if _, err := target.Rows(ctx, cypher, neo.Params{"rows": rows}); err != nil {
			return err
		}
	}
	return nil
}

func cypherNames(names ...string) (cypher string) {
	for _, name := range names {
		quoted, _ := queries.Quote(name) // The generator's names are safe.
		cypher += ":" + quoted
	}
	return cypher
}
