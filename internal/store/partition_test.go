package store_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/insight"
)

const feePayer = "254700000001"

// monthlyFee is a paid fee that the ledger admits once for a number.
func monthlyFee(number string) billing.Charge {
	now := time.Now().Truncate(time.Microsecond)
	return billing.Charge{
		ID: uuid.Must(uuid.NewV7()), Time: now, Entry: billing.ChargeEntry, Status: billing.Confirmed, Delivery: billing.Delivered,
		Origin: billing.Origin{MSISDN: number}, Rule: "fee", Price: billing.Money{Minor: 3000, Decimals: 2, Currency: "KES"},
		Limit: billing.Limit{Since: now.AddDate(0, 0, -20), Until: now.Add(time.Hour), Once: true},
	}
}

func requireAdmission(r *rig.Rig, charge billing.Charge, want billing.Admission) {
	r.T.Helper()
	admissions, err := r.Store.Live.BookCharges(r.T.Context(), []billing.Charge{charge})
	if r.Must(err); admissions[0] != want {
		r.T.Fatalf("the ledger says %q; want %q", admissions[0], want)
	}
}

func run(r *rig.Rig, statement string, args ...any) {
	r.T.Helper()
	_, err := r.SQL().Exec(r.T.Context(), statement, args...)
	r.Must(err)
}

func ask[T any](r *rig.Rig, query string, args ...any) (answer T) {
	r.T.Helper()
	r.Must(r.SQL().QueryRow(r.T.Context(), query, args...).Scan(&answer))
	return answer
}

func partitionOf(r *rig.Rig, table string) string {
	return ask[string](r, "SELECT tableoid::regclass::text FROM "+table+" LIMIT 1")
}

func TestTheWriteThatMeetsALostPartitionSucceeds(t *testing.T) {
	writes := map[string]func(context.Context, *rig.Rig) error{
		"charges": func(ctx context.Context, r *rig.Rig) error {
			fee := monthlyFee(feePayer)
			fee.Limit = billing.Limit{}
			_, err := r.Store.Live.BookCharges(ctx, []billing.Charge{fee})
			return err
		},
		"sessions": func(ctx context.Context, r *rig.Rig) error {
			return r.Store.Live.AddSessions(ctx, []*engine.Record{{ID: uuid.Must(uuid.NewV7())}})
		},
		"responses": func(ctx context.Context, r *rig.Rig) error {
			batch := insight.NewBatch()
			batch.Responses = []insight.Response{{Session: uuid.Must(uuid.NewV7()), Answers: map[string]string{"age": "30"}}}
			return r.Store.Live.AddInsight(ctx, batch)
		},
	}
	for table, write := range writes {
		t.Run(table, func(t *testing.T) {
			r := rig.Open(t)
			r.Must(write(t.Context(), r))
			for _, loss := range []struct {
				statements string
				rowsAfter  int
			}{
				{"ALTER TABLE %[1]s DETACH PARTITION %[2]s", 2},
				{"ALTER TABLE %[1]s DETACH PARTITION %[2]s; DROP TABLE %[2]s", 1},
				{"DROP TABLE %[2]s; CREATE TABLE %[2]s (LIKE %[1]s)", 1},
			} {
				statements := fmt.Sprintf(loss.statements, table, partitionOf(r, table))
				run(r, statements)
				if err := write(t.Context(), r); err != nil {
					t.Fatalf("after %s: %v", statements, err)
				}
				if rows := ask[int](r, "SELECT count(*) FROM "+table); rows != loss.rowsAfter {
					t.Errorf("after %s there are %d rows", statements, rows)
				}
			}
		})
	}
}

func TestAFeeInADetachedPartitionIsNotTakenAgain(t *testing.T) {
	r := rig.Open(t)
	requireAdmission(r, monthlyFee(feePayer), billing.Admitted)
	partition := partitionOf(r, "charges")
	run(r, "ALTER TABLE charges DETACH PARTITION "+partition)
	requireAdmission(r, monthlyFee(feePayer), billing.FeePaid)

	// A reader keeps a concurrent detachment from finishing, and its time-out leaves it half done.
	reader, err := r.SQL().Begin(t.Context())
	r.Must(err)
	_, err = reader.Exec(t.Context(), "SELECT FROM charges")
	r.Must(err)
	detacher := r.SQL()
	_, err = detacher.Exec(t.Context(), "SET lock_timeout = '100ms'")
	r.Must(err)
	if _, err := detacher.Exec(t.Context(), "ALTER TABLE charges DETACH PARTITION "+partition+" CONCURRENTLY"); err == nil {
		t.Fatal("the detachment finished")
	}
	r.Must(reader.Rollback(t.Context()))
	requireAdmission(r, monthlyFee(feePayer), billing.FeePaid)
}

func TestACorrectionMakesItsLostPartition(t *testing.T) {
	r := rig.Open(t)
	old := monthlyFee(feePayer)
	old.Time = old.Time.AddDate(0, -2, 0)
	requireAdmission(r, old, billing.Admitted)
	run(r, "DROP TABLE charges"+time.Now().UTC().Format("_2006_01"))
	r.Must(r.Admin.Ledger.Correct(t.Context(), auth.CommandLine, old.ID, billing.GiveCredit, "got nothing"))
	if charges := r.Charges(); len(charges) != 2 || charges[1].Entry != billing.CreditEntry {
		t.Errorf("the ledger has %+v", charges)
	}
}
