package extract

import (
	"context"
	"errors"
	"sync"
	"time"

	"densek/internal/fault"
	"densek/internal/neo"
)

// guard keeps the pulled ids true. Neo4j gives a deleted node's id to a new one within a second, but not while a
// transaction from before the delete is open. So the guard is a transaction that begins before the pull.
//
// It must only ever look nodes and relationships up by id. A query that names a label can lock that label until its
// transaction ends, and one CREATE INDEX waiting for that lock would block every other user of the label.
type guard struct {
	reader        neo.Target
	stopKeepAlive func()

	mu  sync.Mutex
	tx  *neo.Tx
	err error // why tx can no longer be used
}

// openGuard begins the guard. On a cluster it is the leader that hands ids out, so a write's guard must be there.
func openGuard(ctx context.Context, target neo.Target, onLeader bool) (*guard, error) {
	g := &guard{reader: target}
	target.Step = "guard"
	target.Write = onLeader
	err := neo.Retry(ctx, func() (err error) {
		g.tx, err = target.Begin(ctx)
		if err != nil {
			return err
		}
		if err = ping(ctx, g.tx); err != nil {
			g.tx.Close()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	g.keepAlive()
	if onLeader {
		// This commit's bookmark makes the pull wait until its reader has seen every delete from before the guard.
		if err := target.Do(ctx, func(tx *neo.Tx) error { return ping(ctx, tx) }); err != nil {
			g.close()
			return nil, err
		}
	}
	return g, nil
}

const pingQuery = "RETURN 1"

func ping(ctx context.Context, tx *neo.Tx) error {
	_, err := tx.Rows(ctx, pingQuery, nil)
	return err
}

// ask runs a lookup by id, and then makes sure that the ids were still true. It runs aside, because reading a node
// just as somebody deletes it ends a transaction.
func (g *guard) ask(ctx context.Context, cypher string, params neo.Params) ([][]any, error) {
	rows, err := g.askAside(ctx, cypher, params)
	if err != nil {
		return nil, err
	}
	if _, err := g.askInside(ctx, pingQuery, nil); err != nil {
		return nil, err
	}
	return rows, nil
}

// askInside runs a query that reads nothing but ids. After a failure the transaction is gone, and so is its guarantee.
func (g *guard) askInside(ctx context.Context, cypher string, params neo.Params) ([][]any, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.err != nil {
		return nil, g.err
	}
	rows, err := g.tx.Rows(ctx, cypher, params)
	switch {
	case err == nil:
		return rows, nil
	case neo.Is(err, "EntityNotFound"):
		g.err = fault.New(ErrDeleted, "a member was deleted while densek was working; run it again")
	default:
		// A write that asks here must not retry: no new attempt could bring the guard back.
		g.err = neo.Final(err)
	}
	return nil, g.err
}

// askAside runs a query in a transaction of its own, while the guard keeps the ids true. It may name labels, and its
// failure leaves the guard as it is.
func (g *guard) askAside(ctx context.Context, cypher string, params neo.Params) ([][]any, error) {
	return g.reader.Rows(ctx, cypher, params)
}

// keepAliveInterval is well inside the idle limits of load balancers and Aura.
const keepAliveInterval = 20 * time.Second

// keepAlive uses the connection now and then, until close.
func (g *guard) keepAlive() {
	ctx, cancel := context.WithCancel(context.Background())
	g.stopKeepAlive = cancel
	go func() {
		for neo.Sleep(ctx, keepAliveInterval) == nil {
			_, _ = g.askInside(ctx, pingQuery, nil) // The next caller gets the error.
		}
	}()
}

func (g *guard) close() {
	g.stopKeepAlive()
	g.mu.Lock()
	defer g.mu.Unlock()
	g.tx.Close()
	g.err = errors.New("the subgraph is closed")
}
