package node

import "context"

// FlushInsight writes the counts and survey answers that still wait in memory.
func (n *Node) FlushInsight(ctx context.Context) error { return n.flushInsight(ctx) }
