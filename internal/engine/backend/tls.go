package backend

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"strings"
	"sync/atomic"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// TLS holds a service's certificates, in PEM. Any may be empty.
type TLS struct {
	// CA is trusted beside the system's authorities, as the token's address may be a public one.
	CA string
	// Certificate and Key are ours, for a service that asks who is calling.
	Certificate, Key string
}

func (t TLS) validate(faults *invalid.Fields) {
	checkText(faults, "tls.ca", t.CA)
	switch {
	case t.CA == "":
	case strings.Contains(t.CA, "PRIVATE KEY"):
		faults.Add("tls.ca", "this holds a private key; give only the authority's certificate")
	case !x509.NewCertPool().AppendCertsFromPEM([]byte(t.CA)):
		faults.Add("tls.ca", notPEM)
	}
	switch {
	case t.Certificate == "" && t.Key == "":
	case !x509.NewCertPool().AppendCertsFromPEM([]byte(t.Certificate)):
		faults.Add("tls.certificate", notPEM)
	case strings.Contains(t.Key, "ENCRYPTED"):
		faults.Add("tls.key", "the key has a passphrase; remove that with openssl pkey")
	case !strings.Contains(t.Key, "PRIVATE KEY-----"):
		faults.Add("tls.key", "give the certificate's private key itself, in PEM")
	default:
		if _, err := t.pair(); err != nil {
			faults.Add("tls.key", "the key is damaged, or belongs to another certificate")
		}
	}
}

const notPEM = "give the certificate itself, in PEM, from -----BEGIN CERTIFICATE----- to its END line"

func (t TLS) pair() (tls.Certificate, error) {
	return tls.X509KeyPair([]byte(t.Certificate), []byte(t.Key))
}

// ClientCertificate returns our certificate, or nil.
func (t TLS) ClientCertificate() *x509.Certificate {
	pair, _ := t.pair()
	return pair.Leaf
}

// config sets asked when a server asks for a client certificate.
func (t TLS) config(asked *atomic.Bool) *tls.Config {
	// Without a certificate the pair is empty, which sends none.
	pair, _ := t.pair()
	config := &tls.Config{
		MinVersion: tls.VersionTLS12,
		// IIS and some load balancers ask for the client's certificate only once they have seen the path.
		Renegotiation: tls.RenegotiateOnceAsClient,
		GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
			asked.Store(true)
			return &pair, nil
		},
	}
	if t.CA != "" {
		system, _ := x509.SystemCertPool()
		config.RootCAs = cmp.Or(system, x509.NewCertPool())
		config.RootCAs.AppendCertsFromPEM([]byte(t.CA))
	}
	return config
}
