package admin_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd"
)

const ledgerNumber = "254700000001"

func ledgerCharge(at time.Time, status billing.Status, delivery billing.Delivery) billing.Charge {
	return billing.Charge{
		ID: uuid.New(), Time: at.Truncate(time.Second), Origin: billing.Origin{MSISDN: ledgerNumber}, Rule: "day",
		Price: billing.Money{Minor: 150, Decimals: 2, Currency: "KES"}, Status: status, Delivery: delivery,
	}
}

func saveNews(r *rig.Rig, c billing.Charge, revision int, status billing.Status, delivery billing.Delivery) {
	r.T.Helper()
	c.Revision, c.Status, c.Delivery = revision, status, delivery
	// A batch may be written twice.
	for range 2 {
		r.Must(r.Store.Live.SaveCharges(r.T.Context(), []billing.Charge{c}))
	}
}

func requireBooks(r *rig.Rig, want string) {
	r.T.Helper()
	totals, err := r.Store.Ledger.ChargeTotals(r.T.Context(), store.ChargeFilter{}, "", time.UTC, 0, 1)
	r.Must(err)
	got := fmt.Sprintf("net %s, in doubt %s", totals[0].Net().Decimal(), totals[0].InDoubt.Decimal())
	for _, queue := range []store.ChargeQueue{store.UnknownCharges, store.UndeliveredCharges} {
		count, err := r.Store.Ledger.CountCharges(r.T.Context(), store.ChargeFilter{Queue: queue})
		r.Must(err)
		got += fmt.Sprintf(", %d %s", count, queue)
	}
	if got != want {
		r.T.Errorf("the books say %s; want %s", got, want)
	}
}

func eraseFromLedger(r *rig.Rig) (erased, kept int64) {
	r.T.Helper()
	r.Must(r.Store.Change(r.T.Context(), func(tx *store.Tx) (err error) {
		erased, kept, err = tx.EraseCharges(r.T.Context(), ledgerNumber)
		return err
	}))
	return erased, kept
}

func TestAClosedPeriodNeverChanges(t *testing.T) {
	t.Parallel()
	r, ctx, by := rig.Open(t), t.Context(), auth.CommandLine
	r.Apply(`{format: 1, timezone: Africa/Nairobi}`)
	march := time.Date(2025, 3, 10, 12, 0, 0, 0, time.UTC)
	late, settled := ledgerCharge(march, billing.Pending, billing.NotDelivered), ledgerCharge(march, billing.Unknown, billing.NotDelivered)
	paid := ledgerCharge(march, billing.Confirmed, billing.Delivered)
	aprilInNairobi := ledgerCharge(time.Date(2025, 3, 31, 21, 0, 0, 0, time.UTC), billing.Recorded, billing.Delivered)
	r.Must(r.Store.Live.SaveCharges(ctx, []billing.Charge{late, settled, paid, aprilInNairobi}))
	for to, want := range map[string]string{"2025-03-31": "still under way", "2999-01-01": "not over yet", "2025-02-28": "begins only on 1 Mar"} {
		if _, err := r.Admin.Ledger.ClosePeriod(ctx, by, to); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("closing to %s: %v", to, err)
		}
	}
	r.Must(r.Store.Upkeep.SweepCharges(ctx))
	closed, err := r.Admin.Ledger.ClosePeriod(ctx, by, "2025-03-31")
	r.Must(err)
	requireBooks(r, "net 3.00, in doubt 3.00, 2 unknown, 0 undelivered")

	saveNews(r, late, 1, billing.Confirmed, billing.DeliveryFailed)
	r.Must(r.Admin.Ledger.Correct(ctx, by, settled.ID, billing.WasPaid, "on the bill"))
	requireBooks(r, "net 6.00, in doubt 0.00, 0 unknown, 2 undelivered")
	saveNews(r, settled, 1, billing.Refused, billing.NotDelivered)
	r.Must(r.Admin.Ledger.Correct(ctx, by, late.ID, billing.GiveCredit, "got nothing"))
	if err := r.Admin.Ledger.Correct(ctx, by, late.ID, billing.GiveCredit, "again"); err == nil {
		t.Error("a charge was credited twice")
	}
	requireBooks(r, "net 3.00, in doubt 0.00, 0 unknown, 0 undelivered")
	saveNews(r, ledgerCharge(march, billing.Recorded, billing.Delivered), 0, billing.Recorded, billing.Delivered)
	if erased, kept := eraseFromLedger(r); erased != 6 || kept != 3 {
		t.Errorf("erased %d, kept %d", erased, kept)
	}
	requireBooks(r, "net 4.50, in doubt 0.00, 0 unknown, 0 undelivered")
	r.Apply(`{format: 1, timezone: America/Lima}`)

	var file bytes.Buffer
	filter, csv := store.ChargeFilter{Closed: "2025-03"}, sheet.Options{Format: sheet.CSV}
	r.Must(r.Admin.Ledger.Export(ctx, by, filter, csv, &file))
	if sum := fmt.Sprintf("%x", sha256.Sum256(file.Bytes())); sum != closed.Checksum || strings.Count(file.String(), "\n") != 4 {
		t.Errorf("closed with %s, and now has %s:\n%s", closed.Checksum, sum, &file)
	}
	if next, err := r.Admin.Ledger.ClosePeriod(ctx, by, "2025-04-30"); err != nil || next.Name != "2025-04" || !next.From.Equal(closed.Until) {
		t.Errorf("the next period is %+v, %v", next, err)
	}
	_, err = r.SQL().Exec(ctx, "UPDATE charges SET amount = 1 WHERE id = $1", paid.ID)
	r.Must(err)
	if err := r.Admin.Ledger.Export(ctx, by, filter, csv, io.Discard); err == nil {
		t.Error("a record was changed behind Starhash's back, and the export passed")
	}
}

func TestANodesStartDoesNotDoubtAnothersChargesForGood(t *testing.T) {
	t.Parallel()
	r := rig.Open(t)
	waiting, delivering := ledgerCharge(time.Now(), billing.Pending, billing.NotDelivered), ledgerCharge(time.Now(), billing.Confirmed, billing.NotDelivered)
	r.Must(r.Store.Live.SaveCharges(t.Context(), []billing.Charge{waiting, delivering}))
	r.Must(r.Store.Upkeep.SweepCharges(t.Context()))
	requireBooks(r, "net 1.50, in doubt 1.50, 0 unknown, 0 undelivered")
	_, err := r.Store.Upkeep.DoubtPendingCharges(t.Context())
	r.Must(err)
	requireBooks(r, "net 1.50, in doubt 1.50, 1 unknown, 1 undelivered")
	r.Must(r.Admin.Ledger.Correct(t.Context(), auth.CommandLine, waiting.ID, billing.WasNotPaid, "too hasty"))
	saveNews(r, waiting, 2, billing.Confirmed, billing.Delivered)
	saveNews(r, delivering, 1, billing.Confirmed, billing.Delivered)
	requireBooks(r, "net 3.00, in doubt 0.00, 0 unknown, 0 undelivered")
}

func confirming(sent *atomic.Int64) billing.Sender {
	return func(_ ussd.Charge, answer func(ussd.ChargeAnswer)) error {
		sent.Add(1)
		go answer(ussd.ChargeAnswer{Verdict: ussd.ChargeConfirmed})
		return nil
	}
}

func take(till *billing.Charger, payment billing.Payment) *billing.Receipt {
	taken := make(chan *billing.Receipt, 1)
	till.Take(payment, func(receipt *billing.Receipt) { taken <- receipt })
	return <-taken
}

func TestFeesAndCapsHoldAcrossNodesAndErasure(t *testing.T) {
	t.Parallel()
	r := rig.Open(t)
	tills := make([]*billing.Charger, 4)
	for i := range tills {
		tills[i] = billing.NewCharger(r.Store.Live, r.Log)
		defer func() { r.Must(tills[i].Close(t.Context())) }()
	}
	// In this zone it is noon, so no day or month ends during the test.
	zone := time.FixedZone("", (12-time.Now().UTC().Hour())*3600)
	price := billing.Money{Minor: 100, Decimals: 2, Currency: "KES"}
	for want, rule := range map[int64]billing.Rule{
		1: {Name: "fee", Price: price, Type: ussd.Monthly}, 3: {Name: "capped", Price: price, DailyCap: 350},
	} {
		var sent atomic.Int64
		for range 2 {
			var sessions sync.WaitGroup
			for i := range 20 {
				sessions.Go(func() {
					receipt := take(tills[i%len(tills)], billing.Payment{Rule: rule, Origin: billing.Origin{MSISDN: ledgerNumber}, Zone: zone, Send: confirming(&sent)})
					if rule.Monthly() && !receipt.Paid() && receipt.Admission != billing.FeePaid {
						t.Errorf("a subscriber who has paid was stopped: %v, %s", receipt.Admission, receipt.Charge.Detail)
					}
				})
			}
			sessions.Wait()
			eraseFromLedger(r)
			r.Must(r.Store.Upkeep.SweepCharges(t.Context()))
		}
		if sent.Load() != want {
			t.Errorf("%s was sent %d times", rule.Name, sent.Load())
		}
	}
}

// BenchmarkCharges takes capped charges from 1,000 sessions at once, against a gateway that confirms at once.
func BenchmarkCharges(b *testing.B) {
	r := rig.Open(b)
	till := billing.NewCharger(r.Store.Live, r.Log)
	rule := billing.Rule{Name: "day", Price: billing.Money{Minor: 100, Decimals: 2, Currency: "KES"}, DailyCap: 1000}
	var next, sent atomic.Int64
	var sessions sync.WaitGroup
	b.ResetTimer()
	for range 1000 {
		sessions.Go(func() {
			for n := next.Add(1); n <= int64(b.N); n = next.Add(1) {
				origin := billing.Origin{MSISDN: strconv.FormatInt(254700000000+n, 10)}
				take(till, billing.Payment{Rule: rule, Origin: origin, Zone: time.UTC, Send: confirming(&sent)}).Delivered()
			}
		})
	}
	sessions.Wait()
	r.Must(till.Close(b.Context()))
	b.ReportMetric(float64(sent.Load())/b.Elapsed().Seconds(), "charges/s")
}

func TestASearchReadsEveryFieldOfARecord(t *testing.T) {
	r := rig.Open(t)
	full := billing.Charge{
		ID: uuid.New(), Time: time.Now().Add(-time.Hour).Truncate(time.Microsecond), Rule: "day",
		Origin: billing.Origin{Session: uuid.New(), MSISDN: ledgerNumber, Account: "south", Code: "*123#", Menu: "shop"},
		Price:  billing.Money{Minor: -1 << 40, Decimals: 3, Currency: "KWD"}, Type: ussd.Free, Location: "both", Source: "DAY",
		Status: billing.Confirmed, GatewayCode: 1<<32 - 1, Detail: "réglé", Delivery: billing.Delivered, Revision: 3,
		Entry: billing.CreditEntry, Corrects: uuid.New(), Author: "finance",
	}
	bare := ledgerCharge(time.Now(), billing.Unknown, billing.NotDelivered)
	bare.Entry = billing.ChargeEntry
	r.Must(r.Store.Live.SaveCharges(t.Context(), []billing.Charge{full, bare}))
	if got := r.Charges(); len(got) != 2 || got[0] != full || got[1] != bare {
		t.Errorf("got %+v; want %+v and %+v", got, full, bare)
	}
}
