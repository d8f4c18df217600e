package extract

import (
	"context"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/neobase"
)

const matchOwn = "MATCH (n:" + neo.RecordLabel + "|" + neobase.GroupLabel + ") "

func (p *pull) readRecords(ctx context.Context) (neo.Records, error) {
	if p.composite {
		return neo.Records{}, nil
	}
	return neo.ReadRecords(ctx, p.target)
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
	_, err := p.rows(ctx, neo.RecordsQuery, nil)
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
