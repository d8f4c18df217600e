package main

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"densek/internal/generate"
	"densek/internal/sandbox"
	"densek/internal/words"
)

// surveyPole surveys Neo4j's crime example, on a server that has just started.
func surveyPole(ctx context.Context, s settings) error {
	if s.folder == "" {
		return errors.New("name the folder that has pole.zip")
	}
	return withRig(ctx, sandbox.Config{}, func(r *rig) error {
		if err := r.importArchive(ctx, filepath.Join(s.folder, "pole.zip")); err != nil {
			return err
		}
		var result surveyed
		if err := r.shellJSON(ctx, "densek survey", &result); err != nil {
			return err
		}
		shown, withCalls := 0, 0
		for _, q := range result.Questions {
			for _, group := range q.Communities {
				shown++
				if group.hasLabel("PhoneCall") || group.hasLabel("Phone") && len(group.Members) == 2 {
					withCalls++
				}
			}
		}
		heading("database", "questions", "time", "groups shown", "with calls as members, or of two phones")
		row("pole", len(result.Questions), fmt.Sprintf("%.1f s", result.Seconds.Total), shown, withCalls)
		return nil
	})
}

func (g surveyedGroup) hasLabel(label string) bool {
	for _, member := range g.Members {
		if slices.Contains(member.Labels, label) {
			return true
		}
	}
	return false
}

// importArchive loads the files NAME.nodes.LABEL.csv and NAME.relationships.TYPE.csv of a zip.
func (r *rig) importArchive(ctx context.Context, path string) (err error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, archive.Close()) }()
	var tables []sandbox.Table
	for _, file := range archive.File {
		parts := strings.Split(file.Name, ".")
		if len(parts) != 4 {
			continue
		}
		content, err := fs.ReadFile(archive, file.Name)
		if err != nil {
			return err
		}
		tables = append(tables, sandbox.Table{Kind: sandbox.TableKind(parts[1]), Name: parts[2], Header: strings.TrimSpace(string(content))})
	}
	return r.load(ctx, tables...)
}

// surveyLarge surveys five labels on a server with a small heap, while a second client uses it.
func surveyLarge(ctx context.Context, s settings) error {
	s.edges = cmp.Or(s.edges, usualEdges)
	cfg := sandbox.Config{Heap: "1g", Settings: map[string]string{
		"server.memory.pagecache.size": fmt.Sprint(s.edges * pageCacheBytesPerEdge),
	}}
	return withRig(ctx, cfg, func(r *rig) error {
		if err := r.load(ctx, bankTables(s.edges)...); err != nil {
			return err
		}
		other := r.startSecondClient(ctx)
		var result surveyed
		err := r.shellJSON(ctx, "densek survey", &result)
		other.stop()
		if err != nil {
			return err
		}
		heading("relationships", "time", "server's memory", "other client")
		row(words.Count(result.Shape.Relationships), fmt.Sprintf("%.1f s", result.Seconds.Total), fmt.Sprintf("%d MB", other.densekBytes/1e6),
			fmt.Sprintf("%d of %d queries succeeded, the slowest in %.1f s", other.succeeded, other.sent, other.slowest.Seconds()))
		heading("question", "members of the first group", "skipped")
		for _, q := range result.Questions {
			first := 0
			if len(q.Communities) > 0 {
				first = len(q.Communities[0].Members)
			}
			row(q.Title, first, q.Skipped)
		}
		return nil
	})
}

// bankTables has ten relationships for each account: three payments, the two ends of two transfers, a device, a phone
// and a city. A ring of 12 pays, one of 10 transfers, one of 8 shares a phone, and one of 6 an e-mail address.
func bankTables(edges int) []sandbox.Table {
	const cities = 500
	accounts := edges / 10
	paid := generate.PowerLawAmong(accounts, 3*accounts, 1)
	paid.Plant(12, 0.9, 6, 1)
	transferred := generate.PowerLawAmong(accounts, 2*accounts, 2)
	transferred.Plant(10, 0.9, 6, 2)
	transfers := len(transferred.Edges)
	firstDevice, firstPhone, firstCity, firstTransfer := accounts, 2*accounts, 3*accounts, 3*accounts+cities
	rng := rand.New(rand.NewPCG(1, 4))
	link := func(name string, rows int, ends func(i int) (from, to int)) sandbox.Table {
		return sandbox.Table{Kind: sandbox.Relationships, Name: name, Header: ":START_ID,:END_ID", Rows: rows, WriteRow: func(w io.Writer, i int) {
			from, to := ends(i)
			fmt.Fprintf(w, "%d,%d\n", from, to)
		}}
	}
	return []sandbox.Table{
		{Kind: sandbox.Nodes, Name: "Account", Header: "id:ID,email", Rows: accounts, WriteRow: func(w io.Writer, i int) {
			fmt.Fprintf(w, "%d,u%d@example.com\n", i, min(i, accounts-6))
		}},
		numbered("Device", firstDevice, accounts), numbered("Phone", firstPhone, accounts),
		numbered("City", firstCity, cities), numbered("Transfer", firstTransfer, transfers),
		link("PAID", len(paid.Edges), func(i int) (int, int) { return int(paid.Edges[i][0]), int(paid.Edges[i][1]) }),
		link("SENT", transfers, func(i int) (int, int) { return int(transferred.Edges[i][0]), firstTransfer + i }),
		link("TO", transfers, func(i int) (int, int) { return firstTransfer + i, int(transferred.Edges[i][1]) }),
		link("USES", accounts, func(int) (int, int) { return rng.IntN(accounts), firstDevice + rng.IntN(accounts) }),
		link("HAS_PHONE", accounts, func(i int) (int, int) { return i, firstPhone + max(i, 7) }),
		link("LIVES_IN", accounts, func(i int) (int, int) { return i, firstCity + rng.IntN(cities) }),
	}
}
