package node

import "github.com/starhash/starhash/internal/engine/backend"

// Outage reports whether this node takes a service to be down, and fails its calls at once.
func (n *Node) Outage(service string) (backend.Outage, bool) {
	if client := n.Config().Services[service]; client != nil {
		return client.Outage()
	}
	return backend.Outage{}, false
}
