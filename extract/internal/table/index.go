package table

import "hash/maphash"

// nameIndex is a hash table from names to numbers, with linear probing. With many names, a lookup's time is that of
// waiting for memory. A map waits for the bucket and then for the name; here a short name is in its slot, and warm
// waits for the slots of a whole batch at once.
type nameIndex struct {
	slots []nameSlot // a power of two, at most half of them filled
	count int
	// warmed takes what warm reads, so that the compiler keeps the reads.
	warmed uint32
}

// nameSlot fills half of a cache line.
type nameSlot struct {
	hash   uint32
	number int32
	length int32 // 0 in a free slot
	start  [20]byte
}

const (
	firstSlots = 64
	// minWarmedSlots is about as many as fit in a processor's own cache.
	minWarmedSlots = 1 << 14
)

var nameSeed = maphash.MakeSeed()

func hashName(name string) uint32 { return uint32(maphash.String(nameSeed, name)) }

func (s *nameSlot) isFree() bool { return s.length == 0 }

// holds needs the names by number, for those that are too long for a slot.
func (s *nameSlot) holds(name string, hash uint32, names []string) bool {
	switch {
	case s.hash != hash || int(s.length) != len(name):
		return false
	case len(name) <= len(s.start):
		return string(s.start[:len(name)]) == name
	}
	return names[s.number] == name
}

// number returns the number of a name other than "". A new name gets the next one.
func (x *nameIndex) number(name string, names []string) int32 {
	if 2*x.count >= len(x.slots) {
		x.grow()
	}
	hash := hashName(name)
	mask := uint32(len(x.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := &x.slots[i]
		if slot.isFree() {
			*slot = nameSlot{hash: hash, number: int32(len(names)), length: int32(len(name))}
			copy(slot.start[:], name)
			x.count++
			return slot.number
		}
		if slot.holds(name, hash, names) {
			return slot.number
		}
	}
}

func (x *nameIndex) grow() {
	old := x.slots
	x.slots = make([]nameSlot, max(2*len(old), firstSlots))
	mask := uint32(len(x.slots) - 1)
	for _, slot := range old {
		if slot.isFree() {
			continue
		}
		i := slot.hash & mask
		for !x.slots[i].isFree() {
			i = (i + 1) & mask
		}
		x.slots[i] = slot
	}
}

// warm brings the slots of at most batchRows names into the cache. No read depends on another, so they overlap.
func (x *nameIndex) warm(names []string) {
	if len(x.slots) < minWarmedSlots {
		return
	}
	var hashes [batchRows]uint32
	for i, name := range names {
		hashes[i] = hashName(name)
	}
	mask := uint32(len(x.slots) - 1)
	for _, hash := range hashes[:len(names)] {
		x.warmed += x.slots[hash&mask].hash
	}
}
