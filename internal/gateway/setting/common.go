package setting

import (
	"crypto/x509"
	"errors"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// Common lists the settings of every protocol.
var Common = []Setting{
	{Key: "connections", Label: "Connections", Kind: Number, Default: "1", Min: 1, Max: 32,
		Help: "How many binds to keep open. They share the load."},
	{Key: "response_timeout", Label: "Response time-out", Kind: Duration, Default: "10s", Min: Shortest, Max: int64(30 * time.Minute),
		Help: "How long the gateway has to answer a keep-alive or a charge."},
	{Key: "idle_timeout", Label: "Subscriber time-out", Kind: Duration, Default: "60s", Min: Shortest, Max: int64(30 * time.Minute),
		Help: "How long a subscriber has to answer a screen."},
	{Key: "standby", Label: "Standby address", Kind: Text, Max: 260, Rule: CheckAddress, Advanced: true,
		Help: "A second host and port, tried when the first does not bind."},
	{Key: "tls", Label: "Use TLS", Kind: Switch, Default: "false", Advanced: true,
		Help: "Encrypt the connection and check the gateway's certificate."},
	{Key: "tls_ca", Label: "Trusted certificates", Kind: Lines, Max: 65536, Rule: checkCertificates, Advanced: true,
		Help: "PEM certificates to trust in place of the system's."},
	{Key: "tls_server_name", Label: "Certificate name", Kind: Text, Max: 253, Advanced: true,
		Help: "The name on the gateway's certificate, if it is not the host of the address."},
	{Key: "rate", Label: "Messages a second", Kind: Number, Default: "0", Max: 1_000_000, Advanced: true,
		Help: "The most messages that the account sends in a second, keep-alives and acknowledgements aside. 0 is no cap."},
	{Key: "reply_timeout", Label: "Reply deadline", Kind: Duration, Default: "30s", Min: Shortest, Max: int64(10 * time.Minute), Advanced: true,
		Help: "How long the gateway waits for our next screen. A screen that cannot leave by then is dropped."},
	{Key: "bind_timeout", Label: "Bind time-out", Kind: Duration, Default: "10s", Min: Shortest, Max: int64(5 * time.Minute), Advanced: true,
		Help: "How long to wait for the connection, and then for the answer to the bind."},
	{Key: "reconnect_min", Label: "First retry after", Kind: Duration, Default: "500ms", Min: Shortest, Max: int64(time.Hour), Advanced: true,
		Help: "The wait before binding again. It doubles with each failure."},
	{Key: "reconnect_max", Label: "Longest retry wait", Kind: Duration, Default: "15s", Min: Shortest, Max: int64(time.Hour), Advanced: true,
		Help: "The limit of that wait."},
	{Key: "system_type", Label: "System type", Kind: Text, Max: 12, Rule: CheckPrintable, Advanced: true,
		Help: "Sent in the bind. Leave it empty unless the network gave you one."},
	{Key: "phase1_refusal", Label: "Phase 1 refusal", Kind: Text, Default: "Sorry, this service needs a newer phone.", Max: 160, Rule: checkPhase1, Advanced: true,
		Help: "Shown to a Phase 1 handset whose dial string reaches no last screen."},
	{Key: "country", Label: "Country", Kind: Text, Max: 64, Rule: checkCountry, Advanced: true,
		Help: "Two letters, such as KE, by which the gateway's local numbers are made international. Leave it empty to use the installation's."},
	{Key: "network_code", Label: "Network code", Kind: Text, Max: 6, Rule: checkNetworkCode, Advanced: true,
		Help: "The network's MCC and MNC, such as 63902, for services that ask for it."},
}

// Shortest is the least value of a timer.
const Shortest = int64(10 * time.Millisecond)

// Alphabets names the narrow alphabets as settings do.
var Alphabets = map[string]ussd.Alphabet{"latin1": ussd.Latin1, "gsm": ussd.GSM, "ascii": ussd.ASCII}

// Profile gives the engine's view of an account's common settings.
func (v Values) Profile(account string) ussd.Profile {
	return ussd.Profile{
		Account:       account,
		IdleTimeout:   v.Duration("idle_timeout"),
		ReplyTimeout:  v.Duration("reply_timeout"),
		Phase1Refusal: v["phase1_refusal"],
		NetworkCode:   v["network_code"],
	}
}

// CheckAddress checks a host and port.
func CheckAddress(address string) error {
	host, port, err := net.SplitHostPort(address)
	if err != nil || host == "" || strings.ContainsAny(host, " /@") || CheckPrintable(host) != nil {
		return errors.New("must be a host and a port, such as 10.0.0.5:2775")
	}
	if n, err := strconv.ParseUint(port, 10, 16); err != nil || n == 0 {
		return errors.New("must end in a port from 1 to 65535")
	}
	return nil
}

// CheckPrintable checks text that goes in a protocol's ASCII field.
func CheckPrintable(text string) error {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return errors.New("must hold only unaccented letters, digits and punctuation")
	}
	return nil
}

func checkCertificates(pem string) error {
	if !x509.NewCertPool().AppendCertsFromPEM([]byte(pem)) {
		return errors.New("must hold a certificate in PEM form, from BEGIN CERTIFICATE to END CERTIFICATE")
	}
	return nil
}

// checkPhase1 refuses text that would reach the handset as question marks.
func checkPhase1(text string) error {
	if shown := (ussd.Limits{Alphabet: ussd.ASCII}).Prepare(text); strings.Count(shown, "?") > strings.Count(text, "?") {
		return errors.New("must be in Latin letters, since a Phase 1 handset shows no others")
	}
	return nil
}

func checkCountry(country string) error {
	if !msisdn.KnownCountry(country) {
		return errors.New("must be a country's two letters, such as KE")
	}
	return nil
}

func checkNetworkCode(code string) error {
	if len(code) < 5 || !ussd.IsDigits(code) {
		return errors.New("must be five or six digits")
	}
	return nil
}
