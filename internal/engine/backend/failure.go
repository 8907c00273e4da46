package backend

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"syscall"
	"time"
)

// unreachable is a failure that suggests that the whole service is down.
type unreachable string

func (u unreachable) Error() string { return string(u) }

const errLate = unreachable("the service did not answer in time")

// inWords never repeats the error itself, which can quote the address or the reply.
func (c *Client) inWords(ctx context.Context, err error) error {
	network, _ := errors.AsType[net.Error](err)
	operation, _ := errors.AsType[*net.OpError](err)
	_, unknownHost := errors.AsType[*net.DNSError](err)
	handshake := c.handshakeFailure(err)
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return errors.New("the call was given up")
	case ctx.Err() != nil || network != nil && network.Timeout():
		return errLate
	case unknownHost:
		return notSent{unreachable("the service's host name was not found")}
	case errors.Is(err, syscall.ECONNREFUSED):
		return notSent{unreachable("the connection was refused")}
	case operation != nil && operation.Op == "dial":
		return notSent{unreachable("there is no route to the service")}
	case handshake != "":
		return notSent{errors.New(handshake)}
	case !isClosed(err):
		return errors.New("the service could not be reached, or did not answer in HTTP")
	case c.askedForCertificate.Load() && c.breaker.answers.Load() == 0:
		// In TLS 1.3 the close can overtake the alert that says why.
		return errors.New("the service closed the connection; it seems that " + c.certificateWanted())
	}
	return errors.New("the service closed the connection before it had answered")
}

func isClosed(err error) bool {
	closes := []error{io.EOF, io.ErrUnexpectedEOF, syscall.ECONNRESET, syscall.EPIPE, net.ErrClosed}
	// net/http does not export its error for a connection that closed before it was used.
	return slices.ContainsFunc(closes, func(closed error) bool { return errors.Is(err, closed) }) ||
		strings.Contains(err.Error(), "server closed idle connection")
}

// handshakeFailure says why TLS could not be set up, or is empty for any other error.
func (c *Client) handshakeFailure(err error) string {
	if refused, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return "the service's certificate is not trusted: " + distrust(refused.Err)
	}
	if header, ok := errors.AsType[tls.RecordHeaderError](err); ok && header.Conn != nil {
		return "the service does not speak https: it answered without TLS, so check the port, or use http://"
	}
	// The alerts have no exported type, and net/http does not always wrap them.
	_, alert, _ := strings.Cut(err.Error(), "remote error: tls: ")
	switch {
	case strings.Contains(alert, "certificate"), alert == "handshake failure" && c.askedForCertificate.Load():
		return c.certificateWanted() + " (TLS alert: " + alert + ")"
	case alert == "protocol version not supported", strings.Contains(err.Error(), "tls: server selected unsupported protocol version"):
		return "the service does not offer TLS 1.2 or later"
	case alert == "handshake failure", alert == "insufficient security level", alert == "unrecognized name":
		return "the service refused the TLS handshake (TLS alert: " + alert + "); check its host name and its ciphers"
	}
	return ""
}

func (c *Client) certificateWanted() string {
	if c.service.TLS.Certificate == "" {
		return "the service wants a client certificate, and none is stored"
	}
	return "the service does not accept the client certificate"
}

func distrust(err error) string {
	if _, ok := errors.AsType[x509.UnknownAuthorityError](err); ok {
		return "it is signed by an unknown authority; store that authority's certificate as the service's CA"
	}
	if wrong, ok := errors.AsType[x509.HostnameError](err); ok {
		return "it is not for the host name " + wrong.Host
	}
	invalid, ok := errors.AsType[x509.CertificateInvalidError](err)
	switch {
	case !ok || invalid.Reason != x509.Expired:
		return err.Error()
	case time.Now().Before(invalid.Cert.NotBefore):
		return "it is not valid until " + invalid.Cert.NotBefore.Format(time.DateOnly)
	}
	return "it expired on " + invalid.Cert.NotAfter.Format(time.DateOnly)
}
