package auth

import (
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"golang.org/x/crypto/chacha20poly1305"
)

const minSecretKey = 32

// ErrWrongKey is the error for a credential that another key encrypted.
var ErrWrongKey = errors.New("it was stored under another secret key: set STARHASH_SECRET_KEY to that key, or enter it again")

// Box encrypts what Starhash must be able to read back: credentials, and sessions in Redis.
// It also makes digests that only the secret key can check.
type Box struct {
	aead cipher.AEAD
	// macs holds HMACs under a key of their own. Setting one up costs more than using it.
	macs sync.Pool
}

// NewBox makes a Box from the installation's secret key.
func NewBox(secretKey string) (*Box, error) {
	if len(secretKey) < minSecretKey {
		return nil, fmt.Errorf("the secret key has %d characters and needs at least %d", len(secretKey), minSecretKey)
	}
	key, err := hkdf.Key(sha256.New, []byte(secretKey), nil, "starhash credentials", 32)
	if err != nil {
		return nil, err
	}
	digestKey, err := hkdf.Key(sha256.New, []byte(secretKey), nil, "starhash digests", 32)
	if err != nil {
		return nil, err
	}
	box := &Box{macs: sync.Pool{New: func() any { return hmac.New(sha256.New, digestKey) }}}
	// Its nonces are long enough to be random for every turn of every session.
	box.aead, err = chacha20poly1305.NewX(key)
	return box, err
}

// Digest returns a keyed hash of data. Digests are stored, so it must never change.
func (b *Box) Digest(data []byte) []byte {
	mac := b.macs.Get().(hash.Hash)
	defer b.macs.Put(mac)
	mac.Reset()
	mac.Write(data)
	return mac.Sum(nil)
}

// Seal encrypts a secret. It opens only for the same owner, so it cannot be
// moved to another row.
func (b *Box) Seal(owner, secret string) []byte {
	nonce := make([]byte, b.aead.NonceSize(), b.aead.NonceSize()+len(secret)+b.aead.Overhead())
	_, _ = rand.Read(nonce) // It never fails.
	return b.aead.Seal(nonce, nonce, []byte(secret), []byte(owner))
}

// Open decrypts what Seal made.
func (b *Box) Open(owner string, sealed []byte) (string, error) {
	size := b.aead.NonceSize()
	if len(sealed) < size {
		return "", ErrWrongKey
	}
	secret, err := b.aead.Open(nil, sealed[:size], sealed[size:], []byte(owner))
	if err != nil {
		return "", ErrWrongKey
	}
	return string(secret), nil
}

// StoredKey returns the secret key kept in dir, making one the first time.
func StoredKey(dir string) (string, error) {
	path := filepath.Join(dir, "secret-key")
	key, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if err = createKey(path); err == nil {
			key, err = os.ReadFile(path)
		}
	}
	if err != nil {
		return "", fmt.Errorf("keeping the secret key: %w; choose another --data-dir, or set STARHASH_SECRET_KEY", err)
	}
	return strings.TrimSpace(string(key)), nil
}

// createKey links a finished file into place, so that of two commands that
// start together neither reads half a key or replaces the other's.
func createKey(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".secret-key-*")
	if err != nil {
		return err
	}
	_, err = file.WriteString(NewToken() + NewToken() + "\n")
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		if err = os.Link(file.Name(), path); errors.Is(err, fs.ErrExist) {
			err = nil
		}
	}
	return errors.Join(err, os.Remove(file.Name()))
}
