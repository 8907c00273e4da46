// Package bind keeps an account bound to a gateway over TCP: it dials, binds, sends
// keep-alives and reconnects. What is said on a connection belongs to an Adapter.
package bind

import (
	"context"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/wire"
)

// closeLimit bounds each step of leaving a gateway: the flush, and the unbind.
const closeLimit = 3 * time.Second

// Connector is the protocol.Connector of an account that binds.
type Connector struct {
	adapter     Adapter
	connections []*connection
}

// NewConnector prepares a connection for each of the adapter's roles.
func NewConnector(options protocol.Options, adapter Adapter) *Connector {
	var connections []*connection
	active := new(activeAddress)
	for slot, role := range adapter.Roles() {
		c := newConnection(options, adapter, slot, role, active)
		if role == protocol.Receiver {
			transmitter := connections[slot-1]
			c.wakeOther, transmitter.wakeOther = transmitter.wake, c.wake
		}
		connections = append(connections, c)
	}
	return &Connector{adapter: adapter, connections: connections}
}

// Run implements protocol.Connector.
func (c *Connector) Run(stopping, aborted context.Context) {
	unbinding, unbind := context.WithCancel(aborted)
	var running sync.WaitGroup
	for _, connection := range c.connections {
		running.Go(func() { connection.run(unbinding, aborted) })
	}
	ticker := time.NewTicker(wire.TickEvery)
	defer ticker.Stop()
	for stopping.Err() == nil {
		<-ticker.C
		c.adapter.Tick(time.Now())
	}
	limit := time.Now().Add(closeLimit)
	for !c.adapter.Flushed() && aborted.Err() == nil && time.Now().Before(limit) {
		<-ticker.C
		c.adapter.Tick(time.Now())
	}
	unbind()
	running.Wait()
	c.adapter.Close()
}

// Status implements protocol.Connector.
func (c *Connector) Status() protocol.Status {
	var all []protocol.ConnectionStatus
	for _, connection := range c.connections {
		all = append(all, connection.snapshot())
	}
	return protocol.Status{}.WithConnections(all)
}
