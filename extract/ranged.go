package extract

import (
	"context"
	"errors"
	"sync"

	"densek/extract/internal/cypher"
	"densek/internal/neo"
)

// A query whose rows depend on one node at a time is run for one range of that node's ids after another. Each range
// is a short transaction that takes little memory, and several can run side by side.

// branch is the part of a query that one set of ranges covers: all of it, unless it is a UNION ALL.
type branch struct {
	split    cypher.Split
	encoding encoding
	ids      idRange
}

// Ranges look every id up, so they are the first choice only for a query that would scan about as many.
const (
	// maxAnchorsPerScanned limits the cost of finding the lowest and highest id, which reads the anchor's label.
	maxAnchorsPerScanned = 8
	// maxIDsPerScanned allows for other nodes between the anchors. A lookup costs far less than an anchor's rows.
	maxIDsPerScanned = 32
)

// fetchRanges pulls by ranges. Unless atAnyCost, it leaves a query that reads little of the database to other routes.
func (p *pull) fetchRanges(ctx context.Context, atAnyCost bool) (*collector, error) {
	if p.plan.scans == 0 && !atAnyCost {
		return nil, errRouteUnfit
	}
	branches, err := p.chooseBranches(ctx, atAnyCost)
	if err != nil {
		return nil, err
	}
	pulled := &rangedPull{pull: p, collector: branches[0].encoding.newCollector()}
	for _, b := range branches {
		pulled.idsInAll += b.ids.width()
	}
	for _, b := range branches {
		if err := pulled.fetchBranch(ctx, b); err != nil {
			return nil, err
		}
	}
	if hop, isHop := p.singleHop(); isHop && hop.Repeatable && p.query.keepsRelationships() {
		pulled.collector.findRelationships = p.findHopRelationships(hop, branches[0].split)
	}
	return pulled.collector, nil
}

func (p *pull) chooseBranches(ctx context.Context, atAnyCost bool) ([]branch, error) {
	var branches []branch
	for _, candidates := range p.candidateBranches() {
		b, err := p.chooseAnchor(ctx, candidates, atAnyCost)
		if err != nil {
			return nil, err
		}
		branches = append(branches, b)
	}
	if len(branches) == 0 {
		return nil, errRouteUnfit
	}
	return branches, nil
}

// candidateBranches returns, for each branch of the query, one candidate for each node that could be its anchor.
func (p *pull) candidateBranches() [][]branch {
	if hop, isHop := p.singleHop(); isHop {
		return [][]branch{append(p.hopBranch(hop, hop.Left), p.hopBranch(hop, hop.Right)...)}
	}
	e, canWrap := p.columnEncoding()
	if !canWrap {
		return nil
	}
	var all [][]branch
	for _, splits := range e.statement.Splits(p.plan.aggregates) {
		var candidates []branch
		for _, split := range splits {
			candidates = append(candidates, branch{split: split, encoding: e})
		}
		all = append(all, candidates)
	}
	return all
}

// hopBranch returns the one candidate with the given anchor, or none.
func (p *pull) hopBranch(hop cypher.Hop, anchor string) []branch {
	e := p.hopEncoding(hop, anchor)
	for _, splits := range e.statement.Splits(p.plan.aggregates) {
		for _, split := range splits {
			if split.Anchor == anchor {
				return []branch{{split: split, encoding: e}}
			}
		}
	}
	return nil
}

// chooseAnchor returns the first candidate that is cheap enough and that the server plans well, with its ids.
func (p *pull) chooseAnchor(ctx context.Context, candidates []branch, atAnyCost bool) (branch, error) {
	for _, b := range candidates {
		var err error
		b.ids, err = p.anchorIDs(ctx, b.split.Label, atAnyCost)
		if err == nil {
			err = p.checkRangePlan(ctx, b)
		}
		if !errors.Is(err, errRouteUnfit) {
			return b, err
		}
	}
	return branch{}, errRouteUnfit
}

// anchorIDs returns the range from the lowest to the highest id of the nodes with a label, or of all for "".
func (p *pull) anchorIDs(ctx context.Context, label string, atAnyCost bool) (idRange, error) {
	match := "MATCH (n) "
	if label != "" {
		match = "MATCH (n:" + label + ") "
	}
	counted, err := p.rows(ctx, match+"RETURN count(n)", nil) // The server keeps this count.
	if err != nil {
		return idRange{}, unfitIfRefused(err)
	}
	if !atAnyCost && float64(neo.As[int64](counted[0][0])) > maxAnchorsPerScanned*p.plan.scannedRows {
		return idRange{}, errRouteUnfit
	}
	rows, err := p.rows(ctx, match+"RETURN min(id(n)), max(id(n))", nil)
	if err != nil {
		return idRange{}, unfitIfRefused(err)
	}
	ids := idRange{first: neo.As[int64](rows[0][0]), last: neo.As[int64](rows[0][1])}
	if !atAnyCost && float64(ids.width()) > max(maxIDsPerScanned*p.plan.scannedRows, firstRangeWidth) {
		return idRange{}, errRouteUnfit
	}
	return ids, nil
}

func (p *pull) checkRangePlan(ctx context.Context, b branch) error {
	query := b.encoding.packed(b.encoding.rowsInRange(b.split))
	rangePlan, err := p.explainWrapper(ctx, query, p.rangeParams(b.ids, p.rangeSlots(b.encoding)))
	if err != nil {
		return err
	}
	if !rangePlan.startsFromAnchor(p.plan) {
		return errRouteUnfit
	}
	return nil
}

func (p *pull) rangeParams(ids idRange, slots int64) neo.Params {
	params := p.params(slots)
	params[firstIDParam] = ids.first
	params[lastIDParam] = ids.last
	return params
}

// maxRangeBytes is all the memory that a range needs. Larger ranges are no faster.
const maxRangeBytes = 16 << 20

// sessionBudget is one session's share of the server's memory.
func (p *pull) sessionBudget() int64 { return p.budget / int64(p.query.Sessions) }

func (p *pull) rangeSlots(e encoding) int64 { return e.slotsIn(min(p.sessionBudget(), maxRangeBytes)) }

// rangedPull is what the sessions of one pull share.
type rangedPull struct {
	*pull
	idsInAll int64

	mu        sync.Mutex // guards the rest, and the pull's progress
	collector *collector
	idsDone   int64
}

func (r *rangedPull) fetchBranch(ctx context.Context, b branch) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	queue := newRangeQueue(b.ids, r.rangeSlots(b.encoding), r.query.Sessions)
	var firstError error
	var once sync.Once
	var sessions sync.WaitGroup
	for range r.query.Sessions {
		sessions.Go(func() {
			if err := r.work(ctx, b, queue); err != nil {
				once.Do(func() { firstError = err })
				fail(err)
			}
		})
	}
	sessions.Wait()
	return firstError
}

// work fetches one range after another, until none is left.
func (r *rangedPull) work(ctx context.Context, b branch, queue *rangeQueue) error {
	for {
		ids, found := queue.next()
		if !found {
			return nil
		}
		slots, err := r.packRange(ctx, b, ids, r.rangeSlots(b.encoding))
		switch {
		case err == nil:
			queue.finished(ids, slots)
		case errors.Is(err, errOverBudget) && ids.width() > 1:
			queue.divide(ids)
			continue
		case errors.Is(err, errOverBudget):
			err = r.fetchHub(ctx, b, ids)
		}
		if err != nil {
			return err
		}
		r.advance(ids)
	}
}

// packRange returns the number of slots that the range took.
func (r *rangedPull) packRange(ctx context.Context, b branch, ids idRange, limit int64) (int64, error) {
	// The rows reach the collector only once all have come, so that a range can be retried.
	rows, err := r.rows(ctx, b.encoding.packed(b.encoding.rowsInRange(b.split)), r.rangeParams(ids, limit))
	if err != nil || len(rows) == 0 {
		return 0, err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, row := range rows {
		if err := r.collector.addPackedRow(row, limit); err != nil {
			return 0, err
		}
	}
	return slotsTaken(rows[0]), nil
}

// fetchHub fetches the rows of one node that has too many for a range: packed if they fit the session's whole
// budget, and else one by one.
func (r *rangedPull) fetchHub(ctx context.Context, b branch, id idRange) error {
	if r.sessionBudget() > maxRangeBytes {
		_, err := r.packRange(ctx, b, id, b.encoding.slotsIn(r.sessionBudget()))
		if !errors.Is(err, errOverBudget) {
			return err
		}
	}
	return r.each(ctx, b.encoding.streamed(b.encoding.rowsInRange(b.split)), r.rangeParams(id, 0), func(row []any) error {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.progress.rowsSoFar(r.collector.rows)
		return r.collector.addStreamedRow(row)
	})
}

func (r *rangedPull) advance(done idRange) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.idsDone += done.width()
	r.progress.shareDone(float64(r.idsDone) / float64(r.idsInAll))
	r.progress.rowsSoFar(r.collector.rows)
}
