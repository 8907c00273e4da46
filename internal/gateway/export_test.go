package gateway

import "testing"

// Register adds a protocol for the length of a test, which must not be parallel.
func Register(t *testing.T, p Protocol) {
	before := protocols
	protocols = append(Protocols(), p)
	t.Cleanup(func() { protocols = before })
}
