package table

import "densek/internal/fault"

const (
	// batchRows is how many rows are numbered at a time, which lets the lookups of their names overlap.
	batchRows = 128
	// maxBatchBytes keeps a batch of huge names small.
	maxBatchBytes = 1 << 20
)

// batcher numbers the ends of a file's rows.
type batcher struct {
	sources, targets *nameNumbering // the same, unless the file has two id spaces
	ends             chunks[[2]int32]
	rows, maxRows    int

	batch      [2][]string // sources and targets that are still to be numbered; "" where a row lacks one
	batchBytes int
}

func (b *batcher) add(source, target string) error {
	b.rows++
	if b.rows > b.maxRows {
		return fault.New(ErrTooMuch, "the file has more than %d rows; raise %s to read it", b.maxRows, fault.MaxEdges)
	}
	b.batch[0] = append(b.batch[0], source)
	b.batch[1] = append(b.batch[1], target)
	b.batchBytes += len(source) + len(target)
	if len(b.batch[0]) < batchRows && b.batchBytes < maxBatchBytes {
		return nil
	}
	return b.flush()
}

// flush empties the batch. A row with a single end gives a node without an edge.
func (b *batcher) flush() error {
	var sources, targets [batchRows]int32
	b.sources.numberAll(b.batch[0], sources[:])
	b.targets.numberAll(b.batch[1], targets[:])
	for i := range b.batch[0] {
		if sources[i] != noName && targets[i] != noName {
			b.ends.append([2]int32{sources[i], targets[i]})
		}
	}
	b.batch = [2][]string{b.batch[0][:0], b.batch[1][:0]}
	b.batchBytes = 0
	if max(b.sources.excessBytes, b.targets.excessBytes) > maxExcessNameBytes {
		return fault.New(ErrTooMuch, "the nodes' names take more than %d MiB; check that %s and %s are the columns of the ends, "+
			"or export ids in place of the names", maxExcessNameBytes>>20, fault.Source, fault.Target)
	}
	return nil
}
