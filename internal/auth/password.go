package auth

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"
)

// The length of a password, in characters.
const (
	MinPassword = 10
	MaxPassword = 200
)

const (
	hashFormat = "$argon2id$v=19$m=%d,t=%d,p=1$"
	hashMemory = 19 * 1024
	hashPasses = 2
)

// hashing caps the hashes under way, so that a flood of sign-ins takes neither
// the memory nor the processors that subscribers need.
var hashing = make(chan struct{}, 2)

func derive(password string, salt []byte, memory, passes uint32) []byte {
	hashing <- struct{}{}
	defer func() { <-hashing }()
	// Keyboards differ in how they compose accents.
	return argon2.IDKey([]byte(norm.NFKC.String(password)), salt, passes, memory, 1, 32)
}

// HashPassword returns an Argon2id hash in the PHC string format.
func HashPassword(password string) string {
	salt := make([]byte, 16)
	rand.Read(salt)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf(hashFormat, hashMemory, hashPasses) +
		encode(salt) + "$" + encode(derive(password, salt, hashMemory, hashPasses))
}

// CheckPassword reports whether password made hash. It takes as long for an
// empty hash, so that timing does not tell which people exist.
func CheckPassword(hash, password string) bool {
	var memory, passes uint32
	parts := strings.Split(hash, "$")
	if _, err := fmt.Sscanf(hash, hashFormat, &memory, &passes); err != nil || len(parts) != 6 || passes == 0 {
		HashPassword(password)
		return false
	}
	salt, err := base64.RawStdEncoding.DecodeString(parts[4])
	if err != nil {
		return false
	}
	derived := base64.RawStdEncoding.EncodeToString(derive(password, salt, memory, passes))
	return subtle.ConstantTimeCompare([]byte(derived), []byte(parts[5])) == 1
}
