// Package neo holds what reading from and writing to Neo4j have in common: transactions that can be interrupted
// and recognised, retries, and captions.
package neo

import (
	"context"
	"errors"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neobase"
)

// RecordLabel is the label of the nodes that describe stored results.
const RecordLabel = neobase.RecordLabel

const (
	// never is a deadline that stands for none. The driver interrupts a blocked read only if there is one.
	never = 100 * 365 * 24 * time.Hour
	// closeLimit is enough for a rollback's round trip, and keeps a dead server from delaying an exit.
	closeLimit = 500 * time.Millisecond
	// serverTimeoutMargin makes the server's timeout later than the context's, so that we notice first and can say why.
	serverTimeoutMargin = time.Second
)

// ErrNoRows matches the error for a query that should have given a graph, and gave no row at all.
var ErrNoRows = errors.New("no rows")

// Params are the parameters of a query.
type Params = map[string]any

// Target says where a transaction runs and how it shows in SHOW TRANSACTIONS.
type Target struct {
	Driver   neo4j.DriverWithContext
	Database string // "" is the user's home database
	Write    bool
	Step     string
	Limit    time.Duration // the server-side timeout if the context has no deadline; 0 leaves the server's own
}

// Tx is an explicit transaction with its session. The driver's managed ones would retry a dead server for a
// minute, and could not stay open across a solve.
type Tx struct {
	driver  neo4j.DriverWithContext
	session neo4j.SessionWithContext
	tx      neo4j.ExplicitTransaction
}

// Begin opens a transaction that sees all earlier ones made through the same driver, also on a cluster.
func (t Target) Begin(ctx context.Context) (*Tx, error) {
	options := t.transactionOptions(ctx)
	tx := &Tx{driver: t.Driver}
	err := onLiveConnection(ctx, func(ctx context.Context) (err error) {
		tx.session = t.Driver.NewSession(ctx, t.sessionConfig())
		tx.tx, err = tx.session.BeginTransaction(ctx, options...)
		if err != nil {
			tx.Close()
		}
		return err
	})
	if err != nil {
		return nil, allowFailover(t.Driver, err)
	}
	return tx, nil
}

func (t Target) sessionConfig() neo4j.SessionConfig {
	mode := neo4j.AccessModeRead
	if t.Write {
		mode = neo4j.AccessModeWrite
	}
	return neo4j.SessionConfig{
		AccessMode:      mode,
		DatabaseName:    t.Database,
		FetchSize:       neo4j.FetchAll,
		BookmarkManager: t.Driver.ExecuteQueryBookmarkManager(),
	}
}

func (t Target) transactionOptions(ctx context.Context) []func(*neo4j.TransactionConfig) {
	options := []func(*neo4j.TransactionConfig){neo4j.WithTxMetadata(Params{"app": "densek", "step": t.Step})}
	timeout := t.Limit
	if deadline, ok := ctx.Deadline(); ok {
		timeout = max(time.Until(deadline), 0) + serverTimeoutMargin
	}
	if timeout > 0 {
		options = append(options, neo4j.WithTxTimeout(timeout))
	}
	return options
}

// Do runs work in a transaction and commits it. After a deadlock or a change of leader it starts over, but never
// after the commit of a write that may have happened.
func (t Target) Do(ctx context.Context, work func(*Tx) error) error {
	return Retry(ctx, func() error {
		tx, err := t.Begin(ctx)
		if err != nil {
			return err
		}
		defer tx.Close()
		if err := work(tx); err != nil {
			return err
		}
		err = tx.Commit(ctx)
		switch {
		case err == nil || ctx.Err() != nil:
			return err
		case t.Write && !SurelyRolledBack(err):
			return Final(err)
		}
		return allowFailover(t.Driver, err)
	})
}

// Rows runs one query in a transaction of its own, as [Target.Do] does.
func (t Target) Rows(ctx context.Context, cypher string, params Params) (rows [][]any, err error) {
	err = t.Do(ctx, func(tx *Tx) (err error) {
		rows, err = tx.Rows(ctx, cypher, params)
		return err
	})
	return rows, err
}

// SurelyRolledBack reports whether a commit's error is the server's refusal. After any other it may have happened.
func SurelyRolledBack(err error) bool { return Is(err, "Neo.ClientError.", "DeadlockDetected") }

// Each passes every row to visit. If visit fails, the connection is dropped, which stops the query on the server.
func (t *Tx) Each(
	ctx context.Context, cypher string, params Params, visit func(row []any) error,
) (keys []string, summary neo4j.ResultSummary, err error) {
	err = Interruptibly(ctx, func(ctx context.Context) error {
		result, err := t.tx.Run(ctx, cypher, params)
		if err != nil {
			return err
		}
		for result.Next(ctx) {
			if err := visit(result.Record().Values); err != nil {
				abandon(ctx, result)
				return err
			}
		}
		if err := result.Err(); err != nil {
			return err
		}
		keys, err = result.Keys()
		if err != nil {
			return err
		}
		summary, err = result.Consume(ctx)
		return err
	})
	return keys, summary, allowFailover(t.driver, err)
}

// abandon makes the driver drop the connection, by asking for the rest of a result with a context that has ended.
func abandon(ctx context.Context, result neo4j.ResultWithContext) {
	ended, end := context.WithCancel(ctx)
	end()
	_, _ = result.Consume(ended)
}

// Rows returns all the rows of a query.
func (t *Tx) Rows(ctx context.Context, cypher string, params Params) (rows [][]any, err error) {
	_, _, err = t.Each(ctx, cypher, params, func(row []any) error {
		rows = append(rows, row)
		return nil
	})
	return rows, err
}

// Commit commits. After an error from the network, the outcome is unknown.
func (t *Tx) Commit(ctx context.Context) error { return Interruptibly(ctx, t.tx.Commit) }

// Close rolls back whatever is not committed. If that fails the connection is dropped, which has the same effect.
func (t *Tx) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), closeLimit)
	defer cancel()
	_ = t.session.Close(ctx)
}

// Interruptibly makes a driver call end when ctx does, with ctx's own error.
func Interruptibly(ctx context.Context, call func(context.Context) error) error {
	withDeadline, cancel := context.WithTimeout(ctx, never)
	defer cancel()
	err := call(withDeadline)
	if err == nil {
		return nil
	}
	// The socket can time out just before the context notices the same deadline.
	if deadline, ok := ctx.Deadline(); ok && !time.Now().Before(deadline) {
		<-ctx.Done()
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}
