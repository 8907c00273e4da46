package bind

import (
	"crypto/tls"
	"errors"
	"io"
	"net"
	"syscall"

	"github.com/starhash/starhash/internal/gateway/protocol"
)

// explain turns the end of a connection into a state, and words for an operator.
func explain(err error) (protocol.State, string) {
	var (
		refused     RefusedError
		mismatch    MismatchError
		lookup      *net.DNSError
		certificate *tls.CertificateVerificationError
		record      tls.RecordHeaderError
		network     net.Error
	)
	switch {
	case errors.As(err, &refused):
		return protocol.Refused, err.Error()
	case errors.As(err, &mismatch):
		return protocol.Mismatched, err.Error()
	case errors.As(err, &lookup):
		return protocol.Down, "the name " + lookup.Name + " cannot be resolved: check the address"
	case errors.As(err, &certificate):
		return protocol.Down, "the gateway's certificate is not trusted (" + certificate.Err.Error() + "): check tls_ca and tls_server_name"
	case errors.As(err, &record):
		return protocol.Down, "the gateway does not speak TLS on this port: check the port, or turn tls off"
	case errors.Is(err, syscall.ECONNREFUSED):
		return protocol.Down, "nothing is listening at this address: check the host and port, and that the gateway is up"
	case errors.As(err, &network) && network.Timeout():
		return protocol.Down, "the address does not answer: check the route, VPN and firewall to the gateway"
	case hungUp(err):
		return protocol.Down, "the gateway closed the connection"
	}
	return protocol.Down, err.Error()
}

func hungUp(err error) bool {
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, syscall.ECONNRESET) || errors.Is(err, syscall.EPIPE)
}
