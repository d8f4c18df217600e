package extract

import (
	"context"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/neobase"
)

// records is what a pull must know of the stored results.
type records struct {
	marks  markNames
	linked bool // some result links members to their groups
}

// markNames are densek's own, and so say nothing of what a node is.
type markNames struct{ labels, nodeProperties []string }

// without returns a node's labels in order, less the marks.
func (m markNames) without(sent any) []string {
	labels := slices.DeleteFunc(neo.List[string](sent), func(label string) bool { return slices.Contains(m.labels, label) })
	slices.Sort(labels)
	return labels
}

const (
	recordsQuery = "MATCH (r:" + neo.RecordLabel + ") RETURN r.labels, r.nodeProperty, r.link <> ''"
	matchOwn     = "MATCH (n:" + neo.RecordLabel + "|" + neobase.GroupLabel + ") "
)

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
		found.marks.labels = append(found.marks.labels, neo.List[string](row[0])...)
		found.marks.nodeProperties = append(found.marks.nodeProperties, neo.As[string](row[1]))
		found.linked = found.linked || neo.As[bool](row[2])
	}
	return found, nil
}

// ownNodes returns the ids of the records and their groups, which are never part of a graph. It does without Cypher's
// id() if the pull did, and then has only those that were pulled.
func (p *pull) ownNodes(ctx context.Context, pulled *elementIDs) (ids []int64, err error) {
	if p.composite {
		return nil, nil
	}
	key := "id(n)"
	if pulled != nil {
		key = "elementId(n)"
	}
	rows, err := p.rows(ctx, matchOwn+"RETURN collect("+key+")", nil)
	if err != nil {
		return nil, err
	}
	if pulled == nil {
		return neo.List[int64](rows[0][0]), nil
	}
	own := slices.Sorted(slices.Values(neo.List[string](rows[0][0])))
	for id, element := range pulled.nodes {
		if _, isOwn := slices.BinarySearch(own, element); isOwn {
			ids = append(ids, id)
		}
	}
	return ids, nil
}

// noteLinks says so if the query may have passed through a group's node without returning it, which hides that node.
func (p *pull) noteLinks(s *Subgraph) {
	if s.HasNodes() && s.HasRelationships() {
		return
	}
	for _, variable := range p.statement.UnrestrictedNodes() {
		if !s.HasNodes() || !slices.Contains(p.columns, variable) {
			s.sentences = append(s.sentences, fault.Say("The query follows any relationship to any node, so it may count the links to "+
				":%s nodes. To keep them out, give each such relationship a type, or its node a label.", neobase.GroupLabel))
			return
		}
	}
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
