package aggregator

import (
	"crypto/sha256"
	"crypto/subtle"
	"time"

	"github.com/starhash/starhash/internal/gateway/protocol"
)

// secrets holds digests, so that a comparison takes the same time whatever the length of a guess.
type secrets struct {
	present, previous [sha256.Size]byte
	previousUntil     time.Time
}

func newSecrets(options protocol.Options) secrets {
	s := secrets{present: sha256.Sum256([]byte(options.Password))}
	if options.Previous.Password != "" {
		s.previous = sha256.Sum256([]byte(options.Previous.Password))
		s.previousUntil = options.Previous.Until
	}
	return s
}

func (s *secrets) accept(secret string, now time.Time) bool {
	digest := sha256.Sum256([]byte(secret))
	isPresent := subtle.ConstantTimeCompare(digest[:], s.present[:]) == 1
	isPrevious := subtle.ConstantTimeCompare(digest[:], s.previous[:]) == 1
	return isPresent || isPrevious && now.Before(s.previousUntil)
}
