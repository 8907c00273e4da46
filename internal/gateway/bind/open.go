package bind

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/wire"
)

// bind is a connection that the gateway has accepted.
type bind struct {
	conn      *wire.Conn
	peer      Peer
	health    *Health
	gateway   string
	roundTrip time.Duration
	// ended closes after the peer's Lost, and err then says why.
	ended chan struct{}
	err   error
}

func openBind(ctx context.Context, values setting.Values, address string, adapter Adapter, slot int) (*bind, error) {
	socket, err := dial(ctx, address, values)
	if err != nil {
		return nil, err
	}
	b := &bind{conn: wire.NewConn(socket, values.Duration("response_timeout")), health: NewHealth(), ended: make(chan struct{})}
	b.peer = adapter.Attach(slot, b.conn, b.health)
	began := time.Now()
	b.peer.Bind()
	go func() {
		defer close(b.ended)
		b.err = b.conn.Serve(b.peer)
		b.peer.Lost()
	}()
	select {
	case name := <-b.health.Bound:
		b.gateway = wire.Shown(name)
		b.roundTrip = time.Since(began)
		return b, nil
	case <-b.ended:
	case <-time.After(values.Duration("bind_timeout")):
		b.conn.Close(ErrNoAnswer)
	case <-ctx.Done():
		b.conn.Close(ctx.Err())
	}
	<-b.ended
	accepted := len(b.health.Bound) > 0
	unanswered := hungUp(b.err) || errors.Is(b.err, ErrNoAnswer)
	if accepted || !unanswered {
		return nil, b.err
	}
	return nil, fmt.Errorf("%w: %s", ErrNoAnswer, adapter.SilenceAdvice())
}

func dial(ctx context.Context, address string, values setting.Values) (net.Conn, error) {
	dialer := &net.Dialer{Timeout: values.Duration("bind_timeout")}
	if !values.On("tls") {
		return dialer.DialContext(ctx, "tcp", address)
	}
	config := &tls.Config{ServerName: values["tls_server_name"], MinVersion: tls.VersionTLS12}
	if pem := values["tls_ca"]; pem != "" {
		config.RootCAs = x509.NewCertPool()
		config.RootCAs.AppendCertsFromPEM([]byte(pem))
	}
	socket, err := (&tls.Dialer{NetDialer: dialer, Config: config}).DialContext(ctx, "tcp", address)
	if hungUp(err) {
		err = errors.New("the gateway closed the connection during the TLS handshake: check the port, or turn tls off")
	}
	return socket, err
}

// close unbinds, and waits for the gateway's answer no longer than timeout or ctx allow.
func (b *bind) close(ctx context.Context, timeout time.Duration) {
	b.peer.Unbind()
	select {
	case <-b.ended:
	case <-time.After(min(timeout, closeLimit)):
	case <-ctx.Done():
	}
	b.conn.Close(ErrUnbound)
	<-b.ended
}
