package sandbox

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Import replaces the database with (:Node {id})-[:LINK]->(:Node) through the bulk importer, and restarts the
// server. Nodes are numbered from 0.
func (s *Server) Import(ctx context.Context, nodes int, edges [][2]int32) error {
	nodeFile, edgeFile := filepath.Join(s.home, "nodes.csv"), filepath.Join(s.home, "edges.csv")
	err := errors.Join(
		writeRows(nodeFile, "id:ID", nodes, func(w io.Writer, i int) { fmt.Fprintln(w, i) }),
		writeRows(edgeFile, ":START_ID,:END_ID", len(edges), func(w io.Writer, i int) {
			fmt.Fprintf(w, "%d,%d\n", edges[i][0], edges[i][1])
		}))
	if err != nil {
		return err
	}
	s.Stop()
	err = s.Admin(ctx, "database", "import", "full", "neo4j", "--overwrite-destination", "--id-type=integer",
		"--nodes=Node="+nodeFile, "--relationships=LINK="+edgeFile)
	if err != nil {
		return err
	}
	return s.Resume(ctx)
}

func writeRows(path, header string, rows int, row func(w io.Writer, i int)) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, header)
	for i := range rows {
		row(w, i)
	}
	return errors.Join(w.Flush(), file.Close())
}
