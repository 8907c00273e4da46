package node

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/node/monitor"
)

// Member is what a node says of itself. Nodes of different releases read each
// other's during an upgrade, so its fields keep their JSON names.
type Member struct {
	Name     string                    `json:"name"`
	Stopping bool                      `json:"stopping"`
	Links    map[string]gateway.Status `json:"links"`
	Stats    engine.Stats              `json:"stats"`
	// RedisName is its name in Redis, if it uses one, and Alone says that it cannot reach it.
	RedisName string `json:"board,omitempty"`
	Alone     bool   `json:"alone,omitempty"`
	// Held names the HTTP accounts whose sessions begin on it, and Listening says that it can be passed their requests.
	Held      []string `json:"held,omitempty"`
	Listening bool     `json:"listening,omitempty"`
	// ChargingFaults has the accounts whose charging is failing on it, by name.
	ChargingFaults map[string]monitor.ChargingFault `json:"charging_faults,omitempty"`

	Alive  bool      `json:"-"`
	SeenAt time.Time `json:"-"`
	id     int32
}

func (n *Node) self() Member {
	m := Member{Name: n.cluster.name, Stopping: n.stopping.Load(), Links: n.OwnLinks(), Stats: n.Engine.Stats(), Alive: true, SeenAt: time.Now()}
	m.Held, m.Listening = n.relay.Held(), n.relay.Listening()
	m.ChargingFaults = n.Monitor.ChargingFaults()
	if n.redis != nil {
		m.RedisName = n.redis.Self()
		m.Alone = !n.redis.Up()
	}
	return m
}

func (n *Node) exchangeReports(ctx context.Context) error {
	c := &n.cluster
	self := n.self()
	// The relay is shown these only together with the others' reports.
	self.Held = c.heldCalled
	report, err := json.Marshal(self)
	if err != nil {
		return err
	}
	neighbours, err := c.membership.Report(ctx, report)
	// Just after an outage, a node that has not joined again yet is not dead.
	if err != nil || time.Now().Before(c.graceEnds) {
		return err
	}
	last := *c.others.Load()
	others := make([]Member, len(neighbours))
	for i, neighbour := range neighbours {
		m := &others[i]
		// What can be read of a later release's report is enough.
		_ = json.Unmarshal(neighbour.Report, m)
		m.id = neighbour.ID
		m.Alive = neighbour.Alive
		m.SeenAt = neighbour.SeenAt
		if !m.Alive && slices.ContainsFunc(last, func(was Member) bool { return was.id == m.id && was.Alive }) {
			n.log.Warn("a node has died", "node", m.Name)
			c.running.Go(n.markUnansweredCharges)
		}
	}
	c.others.Store(&others)
	return nil
}

// markUnansweredCharges marks as unknown the charges that a node left unanswered.
func (n *Node) markUnansweredCharges() {
	ctx, cancel := context.WithTimeout(context.Background(), flushTimeout)
	defer cancel()
	if doubted, err := n.store.Upkeep.DoubtPendingCharges(ctx); err != nil {
		n.log.Error("any charges that a node left unanswered stay pending for ten minutes", "error", err)
	} else if doubted > 0 {
		n.log.Warn("charges that had no answer when a node stopped are now unknown", "count", doubted)
	}
}

// Members returns this node, and then the others by name. One that died is
// among them for an hour, or until a node of its name starts.
func (n *Node) Members() []Member {
	all := append([]Member{n.self()}, *n.cluster.others.Load()...)
	members := slices.DeleteFunc(slices.Clone(all), func(m Member) bool {
		return !m.Alive && slices.ContainsFunc(all, func(later Member) bool { return later.Name == m.Name && later.SeenAt.After(m.SeenAt) })
	})
	slices.SortFunc(members[1:], func(a, b Member) int { return cmp.Compare(a.Name, b.Name) })
	return members
}

// OwnLinks returns the state of each account's link on this node, by the account's name.
func (n *Node) OwnLinks() map[string]gateway.Status {
	links := map[string]gateway.Status{}
	for _, status := range n.Pool.Status() {
		links[status.Account] = status
	}
	for name, why := range n.snapshot.Load().unusable {
		links[name] = gateway.Status{Account: name, State: gateway.Invalid, Problem: why.Error()}
	}
	return links
}

// Links returns the state of each account's link across all nodes, by the account's name.
func (n *Node) Links() map[string]gateway.Status {
	members := slices.DeleteFunc(n.Members(), func(m Member) bool { return !m.Alive })
	slices.SortStableFunc(members, func(a, b Member) int { return cmp.Compare(a.Name, b.Name) })
	links := n.OwnLinks()
	for account, own := range links {
		var connections []gateway.ConnectionStatus
		for _, m := range members {
			for _, c := range m.Links[account].Connections {
				if len(members) > 1 {
					c.Node = m.Name
				}
				connections = append(connections, c)
			}
		}
		if own.State == gateway.Standby {
			// If no node below has the account bound, one soon will, so it shows as connecting.
			own.State = gateway.Connecting
		}
		if own.State != gateway.Invalid && own.State != gateway.Disabled {
			links[account] = own.WithConnections(connections)
		}
	}
	return links
}

// ChargingFaults returns the accounts whose charging is failing on any node that binds them, by name.
// Where several nodes say so, it has the report with the latest failure.
func (n *Node) ChargingFaults() map[string]monitor.ChargingFault {
	faults := map[string]monitor.ChargingFault{}
	for _, m := range n.Members() {
		for account, fault := range m.ChargingFaults {
			link, exists := m.Links[account]
			binds := m.Alive && exists && link.State != gateway.Standby && link.State != gateway.Disabled
			if binds && fault.Latest.After(faults[account].Latest) {
				faults[account] = fault
			}
		}
	}
	return faults
}
