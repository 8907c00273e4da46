package redis

import (
	"context"
	"errors"
	"strconv"
	"time"

	goredis "github.com/redis/go-redis/v9"

	"github.com/starhash/starhash/internal/engine/sharing"
)

// envelopeHead is the length of an envelope's kind and of its copy's length.
const envelopeHead = 9

var envelopeKinds = map[byte]sharing.EnvelopeKind{'m': sharing.Message, 'g': sharing.Given, 'a': sharing.Adopted, 'r': sharing.Superseded}

// readInbox hands envelopes to the owner. A read is never cut short, since it may have taken some.
func (s *Store) readInbox() {
	for s.stopped.Err() == nil {
		if !s.Up() {
			time.Sleep(renewEvery / 5)
			continue
		}
		envelopes, err := s.take()
		if err != nil && !errors.Is(err, goredis.Nil) {
			s.fail(err)
		}
		for _, raw := range envelopes {
			if envelope, err := s.open(raw); err != nil {
				s.log.Error("cannot read what another node sent; all nodes need the same secret key", "error", err)
			} else {
				s.owner.Receive(envelope)
			}
		}
	}
}

func (s *Store) take() ([]string, error) {
	ctx := context.Background()
	inbox := "starhash:inbox:" + s.Self()
	// The client's own BLPop cannot wait for less than a second.
	first, err := s.client.Do(ctx, "BLPOP", inbox, renewEvery.Seconds()).StringSlice()
	if err != nil {
		return nil, err
	}
	rest, err := s.client.LPopCount(ctx, inbox, pipelineLength).Result()
	return append(first[1:], rest...), err
}

func (s *Store) open(raw string) (envelope sharing.Envelope, err error) {
	length, err := strconv.ParseUint(raw[min(1, len(raw)):min(envelopeHead, len(raw))], 16, 31)
	if err != nil || envelopeHead+int(length) > len(raw) {
		return envelope, errors.New("the envelope is damaged")
	}
	envelope.Kind = envelopeKinds[raw[0]]
	raw = raw[envelopeHead:]
	envelope.Copy, err = s.unseal(raw[:length])
	if err == nil {
		envelope.Message, err = s.unseal(raw[length:])
	}
	return envelope, err
}

func (s *Store) unseal(sealed string) ([]byte, error) {
	if sealed == "" {
		return nil, nil
	}
	plain, err := s.box.Open(sealedFor, []byte(sealed))
	return []byte(plain), err
}
