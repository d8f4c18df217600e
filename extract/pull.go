package extract

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract/internal/cypher"
	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/recipe"
	"densek/queries"
)

// Query says which subgraph to pull. Its edges are, in this order of preference: the pairs in columns named
// source and target; all relationships, also in paths and lists; or the pairs in its two node columns or two
// scalar columns. A column named weight gives weights. These three names match in any letter case.
type Query struct {
	Cypher string
	Params map[string]any
	// Origin is the preset that gave Cypher and Params, or nil. If it pairs nodes by what they share, the pull fetches who
	// holds what, and derives the same pairs from that. [Subgraph.Holders] and [Subgraph.SharedWithin] need that.
	Origin *queries.Bound
	// Database is "" for the user's home database. A leading USE clause overrides it.
	Database string
	// Weight names a column or, if there is none of exactly that name, a property of the relationships. It overrides
	// a column named weight.
	Weight string
	// CountRepeats weighs a pair by the number of relationships that join it or, if the edges are rows, of rows. A
	// relationship counts once, however many rows hold it. There must be no other weights.
	CountRepeats bool
	// Filter, if not nil, leaves nodes and pairs out.
	Filter *Filter
	// MaxEdges limits the rows and the relationships returned; 0 means DefaultMaxEdges.
	MaxEdges int
	// KeepRelationships is needed for [Subgraph.Relationships].
	KeepRelationships bool
	// ForEvidence is needed for [Subgraph.Evidence]. Unlike KeepRelationships, it accepts virtual relationships.
	ForEvidence bool
	// ForWriting says that the nodes will be written to. On a cluster their ids are then guarded on the leader.
	ForWriting bool

	// Sessions is how many parts of the query may run on the server at once; 0 means DefaultSessions.
	Sessions int
	// ServerMemory is how many bytes of the server's transaction memory the pull may take, beyond what the query
	// itself needs. 0 means a quarter of the server's limit or, if that cannot be read, 256 MiB.
	ServerMemory int64
	// Stream asks for one row at a time. It is about ten times slower, but takes no memory on the server.
	Stream bool

	// Progress is called now and then with the number of rows so far, one call at a time.
	Progress func(rows int)
	// ShareDone is called likewise with how much of the query has run, from 0 to 1. It stays 0 where that is unknown.
	ShareDone func(share float64)
}

// sharing is nil unless the pairs are derived from who holds what.
func (q Query) sharing() *recipe.Sharing {
	if q.Origin == nil {
		return nil
	}
	if sharing := recipe.Of(q.Origin).Sharing; sharing != nil && sharing.Pairs == q.Cypher {
		return sharing
	}
	return nil
}

func (q Query) keepsRelationships() bool { return q.KeepRelationships || q.ForEvidence }

// DefaultSessions leaves most of a server's cores to its other clients.
const DefaultSessions = 2

// Pull runs a query in read mode. No properties are fetched but the weights, unless the query cannot be wrapped in
// another. The driver's pool must allow one connection more than Sessions. The caller must close the result.
func Pull(ctx context.Context, driver neo4j.DriverWithContext, q Query) (*Subgraph, error) {
	p, err := newPull(driver, q)
	if err != nil {
		return nil, err
	}
	if err := p.prepare(ctx); err != nil {
		return nil, err
	}
	s, err := p.run(ctx, p.tryRoutes)
	if errors.Is(err, ErrEmpty) && len(p.warnings) > 0 {
		// A warning, such as of a misspelt label, is often the reason.
		return nil, fmt.Errorf("%w.\n%s", err, strings.Join(p.warnings, "\n"))
	}
	return s, err
}

// pull is the state of one call to Pull.
type pull struct {
	query     Query
	sharing   *recipe.Sharing // nil unless query is for the holdings from which the pairs are derived
	maxPairs  int             // of those
	statement cypher.Statement
	target    neo.Target
	progress  progress
	kinds     map[string]cypher.Kind // of the columns, as far as the text of the query shows them

	// These are set by prepare.
	columns        []string
	roles          roles
	weightProperty string // quoted, or ""
	plan           plan
	warnings       []string
	composite      bool
	budget         int64 // bytes of the server's memory
}

// highestMaxEdges keeps the number of every vertex within an int32, even if each edge has two of its own.
const highestMaxEdges = math.MaxInt32 / 2

func newPull(driver neo4j.DriverWithContext, q Query) (*pull, error) {
	if q.MaxEdges <= 0 {
		q.MaxEdges = DefaultMaxEdges
	}
	q.MaxEdges = min(q.MaxEdges, highestMaxEdges)
	maxPairs := q.MaxEdges
	sharing := q.sharing()
	q, err := q.forHoldings(sharing)
	if err != nil {
		return nil, err
	}
	statement := cypher.Parse(q.Cypher)
	if statement.Body == "" {
		return nil, fault.New(ErrInput, "the query is empty; try `%s`", exampleQuery)
	}
	if statement.Explain {
		return nil, fault.New(ErrInput, "a query with EXPLAIN returns no rows; remove that word")
	}
	if q.CountRepeats && q.Weight != "" {
		return nil, errCountAndWeight
	}
	if q.Sessions <= 0 {
		q.Sessions = DefaultSessions
	}
	if statement.Database != "" {
		q.Database = statement.Database
	}

	return &pull{
		query:     q,
		sharing:   sharing,
		maxPairs:  maxPairs,
		statement: statement,
		kinds:     statement.ColumnKinds(),
		target:    neo.Target{Driver: driver, Database: q.Database, Step: "pull"},
		progress:  progress{rows: q.Progress, share: q.ShareDone},
	}, nil
}

func (p *pull) quoteWeightProperty() error {
	if p.query.Weight == "" {
		return nil
	}
	quoted, err := queries.Quote(p.query.Weight)
	if err != nil {
		return fault.New(ErrInput, "weight property: %w", err)
	}
	p.weightProperty = quoted
	return nil
}

// prepare learns what the choice of a route depends on, without running the query.
func (p *pull) prepare(ctx context.Context) (err error) {
	if err := p.explain(ctx); err != nil {
		return err
	}
	if err := p.assignRoles(); err != nil {
		return err
	}
	if err := p.checkComposite(ctx); err != nil {
		return err
	}
	if !p.query.Stream {
		p.budget, err = p.serverBudget(ctx)
	}
	return err
}

// fetchFunc gets all the rows, and says by which route.
type fetchFunc func(context.Context) (*collector, route, error)

// run pulls under a guard, which the subgraph keeps.
func (p *pull) run(ctx context.Context, fetch fetchFunc) (*Subgraph, error) {
	guard, err := openGuard(ctx, p.target, p.query.ForWriting)
	if err != nil {
		return nil, err
	}
	s := &Subgraph{Database: p.target.Database, guard: guard}
	if err := p.load(ctx, fetch, s); err != nil {
		guard.close()
		return nil, err
	}
	return s, nil
}

// load fetches the rows, and gives the subgraph its graph and its ids.
func (p *pull) load(ctx context.Context, fetch fetchFunc, s *Subgraph) error {
	c, taken, err := fetch(ctx)
	if err != nil {
		return blameQuery(err)
	}
	s.Streamed = taken.streams
	s.Warnings = p.warnings
	s.origin = p.query.Origin
	records, err := p.readRecords(ctx)
	if err != nil {
		return err
	}
	s.marks = records.Marks
	own, err := p.ownNodes(ctx, c.elements)
	if err != nil {
		return err
	}
	if p.sharing != nil {
		err = p.derive(ctx, c, own, s)
	} else {
		err = p.build(ctx, c, own, s)
	}
	if err != nil {
		return err
	}
	if records.Linked && p.sharing == nil {
		p.noteLinks(s)
	}
	return s.finish(ctx, p.query.Filter)
}

// build gives the subgraph its ids, its graph before any filter, and the notes on that.
func (p *pull) build(ctx context.Context, c *collector, leaveOut []int64, s *Subgraph) error {
	a, err := c.assemble(leaveOut)
	if err != nil {
		return err
	}
	s.idTable = a.ids
	if err := s.checkWeights(ctx, a.edges); err != nil {
		return err
	}
	if p.query.CountRepeats {
		a.edges.weighEachAsOne()
	}
	s.Graph, err = a.edges.graph(s.vertexCount())
	if err != nil {
		return err
	}
	s.sentences = slices.Concat(p.roles.overriddenNote(), a.notes, a.edges.repeatsNote(s.Graph, a.multiplicity))
	return nil
}

// newCollector returns one for the query's own columns.
func (p *pull) newCollector() *collector {
	c := newCollector(p.query, p.columns, p.roles)
	c.composite = p.composite
	for i, name := range p.columns {
		c.columns[i].declared = p.kinds[name]
	}
	return c
}

// rows runs a query in a transaction of its own, so that any lock is gone at its end, and retries it if need be.
func (p *pull) rows(ctx context.Context, query string, params neo.Params) ([][]any, error) {
	return p.target.Rows(ctx, query, params)
}

// each is rows for a result that is too long to hold. It cannot retry, since visit has seen a part.
func (p *pull) each(ctx context.Context, query string, params neo.Params, visit func(row []any) error) error {
	tx, err := p.target.Begin(ctx)
	if err != nil {
		return err
	}
	defer tx.Close()
	_, _, err = tx.Each(ctx, query, params, visit)
	return err
}
