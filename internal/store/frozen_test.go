package store_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/store/db"
)

const lockLedger int64 = 0x5354_4152_0007_0001

func TestAFrozenNodeDoesNotHoldUpTheLedger(t *testing.T) {
	url, _, frozen := emptyDatabase(t)
	s, err := open(t, url)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), testenv.Patience)
	defer cancel()

	// In the middle of a COPY, no time-out ends its transaction.
	execute(t, frozen, "BEGIN")
	if _, err := frozen.Exec(ctx, "SELECT pg_advisory_xact_lock_shared($1)", lockLedger); err != nil {
		t.Fatal(err)
	}
	_, err = s.Upkeep.DoubtPendingCharges(ctx)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); !ok || refusal.Code != "55P03" {
		t.Fatalf("waiting for the whole ledger gave %v; want a lock time-out", err)
	}
	charge := billing.Charge{
		ID: uuid.Must(uuid.NewV7()), Time: time.Now(), Entry: billing.ChargeEntry, Status: billing.Pending, Delivery: billing.NotDelivered,
		Origin: billing.Origin{MSISDN: "254700000001"}, Price: billing.Money{Minor: 150, Decimals: 2, Currency: "KES"},
	}
	if _, err := s.Live.BookCharges(ctx, []billing.Charge{charge}); err != nil {
		t.Fatal(err)
	}

	// Between statements, PostgreSQL ends it.
	if err := db.New(frozen).ShareLedger(ctx, lockLedger); err != nil {
		t.Fatal(err)
	}
	testenv.Eventually(t, "the pending charge is doubted", func() bool {
		doubted, _ := s.Upkeep.DoubtPendingCharges(ctx)
		return doubted == 1
	})
}
