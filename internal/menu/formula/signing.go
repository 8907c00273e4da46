package formula

import (
	"crypto/hmac"
	"crypto/md5"  //nolint:gosec // Operators' APIs sign with it.
	"crypto/sha1" //nolint:gosec // As above.
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"hash"

	"github.com/google/uuid"
)

// requestFunctions are those that requests to services need. Each takes its arguments as text.
var requestFunctions = []struct {
	name  string
	run   func(...any) (any, error)
	types []any
}{
	{"base64", toBase64, []any{new(func(any) string)}},
	{"md5", digestWith(md5.New), digestTypes},
	{"sha1", digestWith(sha1.New), digestTypes},
	{"sha256", digestWith(sha256.New), digestTypes},
	{"sha512", digestWith(sha512.New), digestTypes},
	{"hmac", sign, []any{new(func(any, any) string), new(func(any, any, string) string), new(func(any, any, string, string) string)}},
	{"uuid", func(...any) (any, error) { return uuid.NewString(), nil }, []any{new(func() string)}},
	{"formatTime", formatTime, []any{new(func(any, string) string), new(func(any, string, string) string)}},
	{"list", func(args ...any) (any, error) { return AsList(args[0]), nil }, []any{new(func(any) []any)}},
}

var digestTypes = []any{new(func(any) string), new(func(any, string) string)}

var hashes = map[string]func() hash.Hash{"md5": md5.New, "sha1": sha1.New, "sha256": sha256.New, "sha512": sha512.New}

func init() {
	for _, function := range requestFunctions {
		Functions = append(Functions, function.name)
	}
	Functions = append(Functions, secretFunction, bodyFunction)
}

func toBase64(args ...any) (any, error) {
	text := Text(args[0])
	if base64.StdEncoding.EncodedLen(len(text)) > MaxSize {
		return nil, errTooLarge
	}
	return base64.StdEncoding.EncodeToString([]byte(text)), nil
}

func digestWith(newHash func() hash.Hash) func(...any) (any, error) {
	return func(args ...any) (any, error) { return digest(newHash(), args[0], args[1:]) }
}

// sign takes a key and a text, and then optionally a hash's name and a spelling.
func sign(args ...any) (any, error) {
	newHash := sha256.New
	options := args[2:]
	if len(options) > 0 && hashes[Text(options[0])] != nil {
		newHash = hashes[Text(options[0])]
		options = options[1:]
	}
	return digest(hmac.New(newHash, []byte(Text(args[0]))), args[1], options)
}

func digest(h hash.Hash, value any, options []any) (any, error) {
	h.Write([]byte(Text(value)))
	switch Text(options) {
	case "", "hex":
		return hex.EncodeToString(h.Sum(nil)), nil
	case "base64":
		return base64.StdEncoding.EncodeToString(h.Sum(nil)), nil
	}
	return nil, errors.New(`a hash is "md5", "sha1", "sha256" or "sha512", and is written as "hex" or "base64"`)
}

// AsList makes a list of one from a single value, and an empty list from nothing. XML cannot tell these from lists.
func AsList(value any) []any {
	if items, isList := value.([]any); isList {
		return items
	}
	if value == nil || value == "" {
		return []any{}
	}
	return []any{value}
}
