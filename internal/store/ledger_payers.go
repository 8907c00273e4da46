package store

import (
	"context"
	"crypto/sha256"
	"slices"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/lib/invalid"
)

const (
	// keyedMark is how many zero bytes begin a keyed digest, and tell it from a plain one.
	keyedMark = 6
	// keyedAtOnce bounds how long live charges wait while digests are keyed.
	keyedAtOnce = 500
)

// payerOf is the digest by which a number's charges are found. Anyone can reverse
// it, so only a record that holds the number itself may keep it.
func payerOf(msisdn string) uuid.UUID {
	sum := sha256.Sum256([]byte(msisdn))
	return uuid.UUID(sum[:16])
}

// keyedPayer is what an erased charge has in place of payerOf. It is made from
// that digest, because release 1.0 kept nothing else of an erased number.
func (s Ledger) keyedPayer(plain uuid.UUID) (keyed uuid.UUID) {
	copy(keyed[keyedMark:], s.box.Digest(plain[:]))
	return keyed
}

// FirstReleaseRuns reports whether a node of release 1.0 is still running on the database.
func (s Ledger) FirstReleaseRuns(ctx context.Context) (bool, error) {
	return s.q.FirstReleaseRuns(ctx, memberClass)
}

// checkKeying refuses to key digests if a node that takes fees could not look them up, and so would take a fee again.
func (s Ledger) checkKeying(ctx context.Context) error {
	if runs, err := s.FirstReleaseRuns(ctx); err != nil {
		return err
	} else if runs {
		return invalid.New("", "a node of release 1.0 is still running, and would take an erased subscriber's monthly fee again: upgrade it first")
	}
	// A node takes fees only through accounts whose passwords its key opens.
	accounts, err := s.all.Config.Accounts(ctx)
	if err != nil || len(accounts) == 0 || slices.ContainsFunc(accounts, func(a Account) bool { return a.Unusable == nil }) {
		return err
	}
	return invalid.New("", "this node's secret key opens no account's password: set STARHASH_SECRET_KEY to the installation's key, or enter the passwords again")
}

// keyPayers replaces plain digests in the records that have no number, and counts those records.
func (tx *Tx) keyPayers(ctx context.Context, plain []uuid.UUID) (int64, error) {
	return tx.q.KeyPayers(ctx, plain, each(plain, tx.Ledger.keyedPayer))
}

// KeyErasedPayers keys the digests that erasures under release 1.0 left. It reads
// only erased records. Commands do not call it, since they may be run with any key.
func (s Upkeep) KeyErasedPayers(ctx context.Context) error {
	plain, err := s.live.q.PlainErasedPayers(ctx)
	if err != nil || len(plain) == 0 {
		return err
	}
	if err := s.all.Ledger.checkKeying(ctx); err != nil {
		return err
	}
	for some := range slices.Chunk(plain, keyedAtOnce) {
		err := s.live.onLedger(ctx, func(tx *Tx) error {
			if _, err := tx.holdLedger(ctx); err != nil {
				return err
			}
			_, err := tx.keyPayers(ctx, some)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
