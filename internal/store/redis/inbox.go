package redis

import (
	"context"
	"errors"
	"strconv"
	"time"

	goredis "github.com/redis/go-redis/v9"

	"github.com/starhash/starhash/internal/engine"
)

// parcelHead is the length of a parcel's kind and of its copy's length.
const parcelHead = 9

var parcelKinds = map[byte]engine.ParcelKind{'m': engine.Message, 'g': engine.Given, 'a': engine.Adopted, 'r': engine.Superseded}

// readInbox hands parcels to the owner. A read is never cut short, since it may have taken some.
func (b *Board) readInbox() {
	for b.stopped.Err() == nil {
		if !b.Up() {
			time.Sleep(renewEvery / 5)
			continue
		}
		parcels, err := b.take()
		if err != nil && !errors.Is(err, goredis.Nil) {
			b.fail(err)
		}
		for _, raw := range parcels {
			if parcel, err := b.open(raw); err != nil {
				b.log.Error("cannot read what another node sent; all nodes need the same secret key", "error", err)
			} else {
				b.owner.Receive(parcel)
			}
		}
	}
}

func (b *Board) take() ([]string, error) {
	ctx, inbox := context.Background(), "starhash:inbox:"+b.Self()
	// The client's own BLPop cannot wait for less than a second.
	first, err := b.client.Do(ctx, "BLPOP", inbox, renewEvery.Seconds()).StringSlice()
	if err != nil {
		return nil, err
	}
	rest, err := b.client.LPopCount(ctx, inbox, pipelineLength).Result()
	return append(first[1:], rest...), err
}

func (b *Board) open(raw string) (parcel engine.Parcel, err error) {
	length, err := strconv.ParseUint(raw[min(1, len(raw)):min(parcelHead, len(raw))], 16, 31)
	if err != nil || parcelHead+int(length) > len(raw) {
		return parcel, errors.New("the parcel is damaged")
	}
	parcel.Kind, raw = parcelKinds[raw[0]], raw[parcelHead:]
	if parcel.Copy, err = b.unseal(raw[:length]); err == nil {
		parcel.Message, err = b.unseal(raw[length:])
	}
	return parcel, err
}

func (b *Board) unseal(sealed string) ([]byte, error) {
	if sealed == "" {
		return nil, nil
	}
	plain, err := b.box.Open(sealedFor, []byte(sealed))
	return []byte(plain), err
}
