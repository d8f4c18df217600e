package table

import "slices"

// chunkItems is large enough that the list of chunks stays short.
const chunkItems = 1 << 16

// chunks is a list that grows without copying. A slice of millions leaves several times its size behind.
type chunks[T any] struct {
	full [][]T
	last []T
}

func (l *chunks[T]) append(item T) {
	if len(l.last) == chunkItems {
		l.full = append(l.full, l.last)
		l.last = make([]T, 0, chunkItems)
	}
	l.last = append(l.last, item)
}

func (l *chunks[T]) len() int { return len(l.full)*chunkItems + len(l.last) }

// take returns the items, or nil if there are none, and empties the list.
func (l *chunks[T]) take() []T {
	items := slices.Concat(append(l.full, l.last)...)
	*l = chunks[T]{}
	return items
}
