package extract

import (
	"context"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/neobase"
)

// records is what a pull must know of the stored results.
type records struct {
	nodeIDs []int64 // of the records and their groups, which are never part of a graph
	marks   markNames
}

// markNames are densek's own, and so say nothing of what a node is.
type markNames struct{ labels, nodeProperties []string }

// without returns a node's labels in order, less the marks.
func (m markNames) without(sent any) []string {
	labels := slices.DeleteFunc(neo.List[string](sent), func(label string) bool { return slices.Contains(m.labels, label) })
	slices.Sort(labels)
	return labels
}

const recordsQuery = "MATCH (r:" + neo.RecordLabel + "|" + neobase.GroupLabel + ") RETURN r"

func (p *pull) readRecords(ctx context.Context) (records, error) {
	if p.composite {
		return records{}, nil
	}
	return readRecords(ctx, p.target)
}

func readRecords(ctx context.Context, target neo.Target) (records, error) {
	var found records
	rows, err := target.Rows(ctx, recordsQuery, nil)
	if err != nil {
		return found, err
	}
	for _, row := range rows {
		record := neo.As[neo4j.Node](row[0])
		found.nodeIDs = append(found.nodeIDs, record.Id) //nolint:staticcheck // Vertices are numbered by this id.
		found.marks.labels = append(found.marks.labels, neo.List[string](record.Props["labels"])...)
		found.marks.nodeProperties = append(found.marks.nodeProperties, neo.As[string](record.Props["nodeProperty"]))
	}
	return found, nil
}

var errComposite = fault.New(ErrInput, "this is a composite database, where densek can neither tell nodes apart nor mark them; "+
	"give the database that holds them with %s and remove USE, or return two columns of names", fault.Database)

// checkComposite refuses, before the pull, nodes from a composite database. Such a database has no nodes of its own,
// so it refuses a MATCH without USE.
func (p *pull) checkComposite(ctx context.Context) error {
	if !p.statement.SwitchesGraph() {
		return nil
	}
	_, err := p.rows(ctx, recordsQuery, nil)
	if !neo.Is(err, "Neo.ClientError.Statement.") {
		return err
	}
	p.composite = true
	if p.query.ForWriting {
		return errComposite
	}
	for _, name := range p.columns {
		if declaredKinds(p.kinds[name]).hasAny(kindNode | kindRelationship) {
			return errComposite
		}
	}
	return nil
}
