package store

import (
	"context"
	"encoding/base64"
	"fmt"

	"github.com/jackc/pgx/v5"
)

const (
	// MaxLetter is the most bytes in a Letter: sealed and encoded, it must fit the 8,000 of a notification.
	MaxLetter       = 5900
	letterSealedFor = "letter"
)

// Letter is a message for one node. It travels as an encrypted notification, and is stored in no table.
type Letter struct {
	To      int32
	Content []byte
}

func letterChannel(node int32) string { return fmt.Sprintf("starhash_node_%d", node) }

// PostLetters sends letters, once. One for a node that is not listening is dropped.
func (s Live) PostLetters(ctx context.Context, letters []Letter) error {
	channels := each(letters, func(l Letter) string { return letterChannel(l.To) })
	payloads := each(letters, func(l Letter) string {
		return base64.StdEncoding.EncodeToString(s.box.Seal(letterSealedFor, string(l.Content)))
	})
	return s.q.PostLetters(ctx, channels, payloads)
}

// ReadLetters calls listening once it is, and then read with each letter for a node, or the reason
// why that cannot be opened. It returns when ctx ends or the connection fails.
func (s *Store) ReadLetters(ctx context.Context, node int32, listening func(), read func([]byte, error)) error {
	begin := func(*pgx.Conn) error {
		listening()
		return nil
	}
	return listen(ctx, s.pool, letterChannel(node), begin, func(payload string) error {
		// What is not base64 cannot be opened either.
		sealed, _ := base64.StdEncoding.DecodeString(payload)
		content, err := s.box.Open(letterSealedFor, sealed)
		read([]byte(content), err)
		return nil
	})
}
