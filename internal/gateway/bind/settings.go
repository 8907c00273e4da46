package bind

import (
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/setting"
)

// Settings lists the settings of every protocol that binds.
var Settings = []setting.Setting{
	{Key: "connections", Label: "Connections", Kind: setting.Number, Default: "1", Min: 1, Max: 32,
		Help: "How many binds to keep open. They share the load."},
	{Key: "response_timeout", Label: "Response time-out", Kind: setting.Duration, Default: "10s", Min: setting.Shortest, Max: int64(30 * time.Minute),
		Help: "How long the gateway has to answer a keep-alive or a charge."},
	setting.IdleTimeout,
	{Key: "standby", Label: "Standby address", Kind: setting.Text, Max: 260, Rule: checkAddress, Advanced: true,
		Help: "A second host and port, tried when the first does not bind."},
	{Key: "tls", Label: "Use TLS", Kind: setting.Switch, Default: "false", Advanced: true,
		Help: "Encrypt the connection and check the gateway's certificate."},
	{Key: "tls_ca", Label: "Trusted certificates", Kind: setting.Lines, Max: 65536, Rule: checkCertificates, Advanced: true,
		Help: "PEM certificates to trust in place of the system's."},
	{Key: "tls_server_name", Label: "Certificate name", Kind: setting.Text, Max: 253, Advanced: true,
		Help: "The name on the gateway's certificate, if it is not the host of the address."},
	{Key: "rate", Label: "Messages a second", Kind: setting.Number, Default: "0", Max: 1_000_000, Advanced: true,
		Help: "The most messages that the account sends in a second, keep-alives and acknowledgements aside. 0 is no cap."},
	setting.ReplyTimeout,
	{Key: "bind_timeout", Label: "Bind time-out", Kind: setting.Duration, Default: "10s", Min: setting.Shortest, Max: int64(5 * time.Minute), Advanced: true,
		Help: "How long to wait for the connection, and then for the answer to the bind."},
	{Key: "reconnect_min", Label: "First retry after", Kind: setting.Duration, Default: "500ms", Min: setting.Shortest, Max: int64(time.Hour), Advanced: true,
		Help: "The wait before binding again. It doubles with each failure."},
	{Key: "reconnect_max", Label: "Longest retry wait", Kind: setting.Duration, Default: "15s", Min: setting.Shortest, Max: int64(time.Hour), Advanced: true,
		Help: "The limit of that wait."},
	{Key: "system_type", Label: "System type", Kind: setting.Text, Max: 12, Rule: setting.CheckPrintable, Advanced: true,
		Help: "Sent in the bind. Leave it empty unless the network gave you one."},
	setting.Phase1Refusal,
	setting.Country,
	setting.NetworkCode,
}

// Fields returns the address, login and password of a protocol whose bind carries these lengths.
func Fields(title string, maxLogin, maxPassword int) []protocol.Field {
	checkCredential := func(value string, limit int) error {
		if err := setting.CheckPrintable(value); err != nil {
			return err
		}
		if len(value) > limit {
			return fmt.Errorf("must be at most %d characters in %s", limit, title)
		}
		return nil
	}
	return []protocol.Field{
		{Key: protocol.Address, Check: checkAddress},
		{Key: protocol.Login, Check: func(login string) error {
			if login == "" {
				return errors.New("is required")
			}
			return checkCredential(login, maxLogin)
		}},
		{Key: protocol.Password, Check: func(password string) error { return checkCredential(password, maxPassword) }},
	}
}

func checkAddress(address string) error {
	host, port, err := net.SplitHostPort(address)
	if err != nil || host == "" || strings.ContainsAny(host, " /@") || setting.CheckPrintable(host) != nil {
		return errors.New("must be a host and a port, such as 10.0.0.5:2775")
	}
	if n, err := strconv.ParseUint(port, 10, 16); err != nil || n == 0 {
		return errors.New("must end in a port from 1 to 65535")
	}
	return nil
}

func checkCertificates(pem string) error {
	if !x509.NewCertPool().AppendCertsFromPEM([]byte(pem)) {
		return errors.New("must hold a certificate in PEM form, from BEGIN CERTIFICATE to END CERTIFICATE")
	}
	return nil
}
