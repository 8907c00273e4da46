package table

import (
	"sync"
	"sync/atomic"
)

// maxKept is about how many bytes a Memory keeps of what has been made from its rows.
const maxKept = 64 << 20

// cache is emptied when it is full. What is still wanted is soon made again.
type cache struct {
	values sync.Map
	size   atomic.Int64
}

// Kept returns what Keep was given for a key, or nil.
func (m *Memory) Kept(key any) any {
	value, _ := m.kept.values.Load(key)
	return value
}

// Keep keeps something of about so many bytes that was made from the rows, for as long as there is room.
// It goes when the Memory does, so it is never out of date.
func (m *Memory) Keep(key, value any, size int) {
	if m.kept.size.Add(int64(size)) > maxKept {
		m.kept.size.Store(int64(size))
		m.kept.values.Clear()
	}
	m.kept.values.Store(key, value)
}
