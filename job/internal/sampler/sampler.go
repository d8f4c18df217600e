// Package sampler draws the sample of a database from which package schema works out its shape.
package sampler

import (
	"cmp"
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neo"
	"densek/internal/neobase"
	"densek/internal/schema"
	"densek/queries"
)

// A sample is drawn in three steps. The first counts. The second picks nodes by their ids, evenly, since the first nodes of a label are
// those that were loaded first. The third reads a bounded part of each.

const (
	// poolFactor makes the pool of ids large enough to hold the whole sample of a label that has a hundredth of the nodes.
	poolFactor = 100
	// labelsAtFullSize is how many labels can have a full sample. With more, each gets less, down to leastSampleShare.
	labelsAtFullSize = 16
	leastSampleShare = 10
	// Deletes leave gaps among the ids. The search goes on until it has passed this share of the nodes, or this many
	// times as many ids.
	enoughFound   = 0.98
	maxIDsPerNode = 8
	// idsPerQuery cost the server about a megabyte.
	idsPerQuery = 16_384
	// refinementsInTimeLeft leaves most of a survey's time to its questions.
	refinementsInTimeLeft = 4
)

// ownLabels are those of densek's own nodes.
var ownLabels = []string{neo.RecordLabel, neobase.GroupLabel}

// Draw counts a database's labels and types, and reads up to perLabel nodes of each label. It needs no plugin and no
// privilege but to read, and takes a few megabytes on the server.
//
// What only refines the sample gets a share of the time before a deadline. If it fails, the sample says so.
func Draw(ctx context.Context, driver neo4j.DriverWithContext, database string, perLabel int) (*schema.Sample, error) {
	s := newSampler(driver, database, perLabel)
	if err := inTurn(ctx, s.readMarks, s.count, s.pick, s.readNodes, s.findSecretLabels); err != nil {
		return nil, err
	}
	s.refine(ctx, "the nodes' properties", s.readProperties)
	s.refine(ctx, "the rare types", s.readRareTypes)
	s.refine(ctx, "the rare links of common types", s.readStrays)
	s.refine(ctx, "the relationships' times", s.readTimesOfTypes)
	return s.sample, ctx.Err()
}

// Glance is [Draw] for those who only want to know which nodes are events.
func Glance(ctx context.Context, driver neo4j.DriverWithContext, database string, perLabel int) (*schema.Sample, error) {
	s := newSampler(driver, database, perLabel)
	return s.sample, inTurn(ctx, s.readMarks, s.count, s.pick, s.readNodes, s.readProperties)
}

func inTurn(ctx context.Context, steps ...func(context.Context) error) error {
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// refine runs a step that the sample can do without.
func (s *sampler) refine(ctx context.Context, what string, step func(context.Context) error) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/refinementsInTimeLeft)
		defer cancel()
	}
	if err := step(ctx); err != nil {
		s.sample.Unread = append(s.sample.Unread, schema.Unread{What: what, Cause: cmp.Or(ctx.Err(), err)})
	}
}

func newSampler(driver neo4j.DriverWithContext, database string, perLabel int) *sampler {
	return &sampler{
		target:   neo.Target{Driver: driver, Database: database, Step: "pull"},
		perLabel: perLabel,
		rng:      rand.New(rand.NewPCG(1, 1)),
		sample:   &schema.Sample{Labels: map[string]*schema.LabelSample{}, TimeOfType: map[string]string{}},
		picked:   map[string][]int64{},
		nodes:    map[int64]*schema.Node{},
		examples: map[string]int64{},
	}
}

type sampler struct {
	target   neo.Target
	perLabel int
	rng      *rand.Rand
	marks    neo.MarkNames
	sample   *schema.Sample

	picked map[string][]int64 // by label
	nodes  map[int64]*schema.Node
	// examples has the id of one relationship of each type.
	examples map[string]int64
}

func (s *sampler) readMarks(ctx context.Context) error {
	found, err := neo.ReadRecords(ctx, s.target)
	s.marks = found.Marks
	return err
}

// pick chooses each label's nodes: from a pool of all labels, or by a scan of a label that is too rare for that.
func (s *sampler) pick(ctx context.Context) error {
	pool, stride, err := s.readPool(ctx)
	if err != nil {
		return err
	}
	if unlabelled := len(pool[schema.NoLabel]); unlabelled > 0 {
		s.sample.Labels[schema.NoLabel] = &schema.LabelSample{Count: unlabelled * stride}
	}
	wanted := max(min(s.perLabel, s.perLabel*labelsAtFullSize/max(len(s.sample.Labels), 1)), s.perLabel/leastSampleShare)
	for _, label := range slices.Sorted(maps.Keys(s.sample.Labels)) {
		ids := pool[label]
		count := s.sample.Labels[label].Count
		if stride > 1 && label != schema.NoLabel && len(ids) < min(count, wanted/2) {
			ids, err = s.scanLabel(ctx, label, float64(wanted)/float64(count))
			if err != nil {
				return err
			}
		}
		slices.Sort(ids)
		s.rng.Shuffle(len(ids), func(i, j int) { ids[i], ids[j] = ids[j], ids[i] })
		s.picked[label] = ids[:min(len(ids), wanted)]
	}
	return nil
}

// readPool returns, by label, the ids of one node in every stride.
func (s *sampler) readPool(ctx context.Context) (pool map[string][]int64, stride int, err error) {
	pool = map[string][]int64{}
	found := 0
	add := func(match string, params neo.Params) error {
		rows, err := s.target.Rows(ctx, match+" RETURN labels(n), collect(id(n))", params)
		for _, row := range rows {
			ids := neo.List[int64](row[1])
			found += len(ids)
			for _, label := range s.listedUnder(row[0]) {
				pool[label] = append(pool[label], ids...)
			}
		}
		return err
	}
	stride = s.sample.Nodes/(poolFactor*s.perLabel) + 1
	if stride == 1 {
		return pool, stride, add("MATCH (n)", nil)
	}
	// One id is drawn from each stride, since a fixed step could fall in with the rhythm of the loading.
	isCovered := func(upTo int) bool {
		return upTo >= maxIDsPerNode*s.sample.Nodes || upTo >= s.sample.Nodes && float64(found*stride) >= enoughFound*float64(s.sample.Nodes)
	}
	batch := min(idsPerQuery, s.sample.Nodes/stride)
	for first := 0; !isCovered(first); first += batch * stride {
		ids := make([]int, batch)
		for i := range ids {
			ids[i] = first + i*stride + s.rng.IntN(stride)
		}
		if err := add(matchIDs, neo.Params{"ids": ids}); err != nil {
			return nil, 0, err
		}
	}
	return pool, stride, nil
}

const matchIDs = "UNWIND $ids AS key MATCH (n) WHERE id(n) = key"

// listedUnder returns the labels in whose samples a node with the given ones belongs.
func (s *sampler) listedUnder(sent any) []string {
	labels := s.marks.Without(sent)
	if len(labels) == 0 {
		return []string{schema.NoLabel}
	}
	if slices.ContainsFunc(labels, isOwnLabel) {
		return nil
	}
	return labels
}

func isOwnLabel(label string) bool { return slices.Contains(ownLabels, label) }

// scanLabel returns about a share of a label's ids.
func (s *sampler) scanLabel(ctx context.Context, label string, share float64) ([]int64, error) {
	quoted, err := queries.Quote(label)
	if err != nil {
		return nil, err
	}
	cypher := "MATCH (n:" + quoted + ") WHERE (id(n) * " + neobase.GoldenRatio + ") % 1 < $share RETURN collect(id(n))"
	rows, err := s.target.Rows(ctx, cypher, neo.Params{"share": share})
	if err != nil {
		return nil, err
	}
	return neo.List[int64](rows[0][0]), nil
}
