package store_test

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
)

// reversible counts the erased records that have the plain digest of feePayer.
func reversible(r *rig.Rig) int {
	const query = "SELECT count(*) FROM charges WHERE msisdn = '' AND payer = encode(substr(sha256($1), 1, 16), 'hex')::uuid"
	return ask[int](r, query, []byte(feePayer))
}

func eraseAsTheFirstReleaseDid(r *rig.Rig) { run(r, "UPDATE charges SET msisdn = ''") }

func TestAnErasureLeavesNoPlainDigestAndNoFeeToPay(t *testing.T) {
	r := rig.Open(t)
	requireAdmission(r, monthlyFee(feePayer), billing.Admitted)
	erased, err := r.Admin.EraseSubscriber(t.Context(), auth.CommandLine, feePayer)
	if r.Must(err); erased.Charges != 1 || reversible(r) != 0 {
		t.Errorf("%d charges were erased, and %d can be reversed", erased.Charges, reversible(r))
	}
	r.Must(r.Store.Upkeep.SweepCharges(t.Context()))
	requireAdmission(r, monthlyFee(feePayer), billing.FeePaid)
	requireAdmission(r, monthlyFee("254700000002"), billing.Admitted)
}

func TestANodeKeysWhatTheFirstReleaseErased(t *testing.T) {
	r := rig.Open(t)
	closedFee, capped := monthlyFee(feePayer), monthlyFee(feePayer)
	closedFee.Time = closedFee.Time.AddDate(0, 0, -3)
	capped.Rule = "capped"
	capped.Limit.Once = false
	capped.Limit.Cap = capped.Price.Thousandths()
	requireAdmission(r, closedFee, billing.Admitted)
	requireAdmission(r, capped, billing.Admitted)
	eraseAsTheFirstReleaseDid(r)
	period, err := r.Admin.Ledger.ClosePeriod(t.Context(), auth.CommandLine, time.Now().UTC().AddDate(0, 0, -2).Format(time.DateOnly))
	r.Must(err)

	r.Start()
	if count := reversible(r); count != 0 {
		t.Errorf("%d records can be reversed", count)
	}
	requireAdmission(r, monthlyFee(feePayer), billing.FeePaid)
	capped.ID = monthlyFee(feePayer).ID
	requireAdmission(r, capped, billing.Capped)
	// The export fails if a closed period's bytes have changed.
	r.Must(r.Admin.Ledger.Export(t.Context(), auth.CommandLine, store.ChargeFilter{Closed: period.Name}, sheet.Options{Format: sheet.CSV}, io.Discard))
}

func TestAnotherKeyKeysNoDigest(t *testing.T) {
	r := rig.Open(t)
	r.Write(func(tx *store.Tx) error {
		return tx.SaveAccount(t.Context(), store.Account{Account: gateway.Account{Name: "north", Protocol: "smpp", Password: "secret"}})
	})
	requireAdmission(r, monthlyFee(feePayer), billing.Admitted)
	eraseAsTheFirstReleaseDid(r)
	requireAdmission(r, monthlyFee("254700000002"), billing.Admitted)

	other, err := open(t, r.DatabaseURL)
	r.Must(err)
	_, errErasing := admin.New(other).EraseSubscriber(t.Context(), auth.CommandLine, "254700000002")
	for _, err := range []error{errErasing, other.Upkeep.SweepCharges(t.Context())} {
		if err == nil || !strings.Contains(err.Error(), "secret key") {
			t.Errorf("got %v; want a refusal of the key", err)
		}
	}
	requireAdmission(r, monthlyFee(feePayer), billing.FeePaid)
	requireAdmission(r, monthlyFee("254700000002"), billing.FeePaid)
}

func TestDigestsStayAsTheyAreUntilTheFirstReleaseHasStopped(t *testing.T) {
	r := rig.Open(t)
	requireAdmission(r, monthlyFee(feePayer), billing.Admitted)
	eraseAsTheFirstReleaseDid(r)
	requireAdmission(r, monthlyFee("254700000002"), billing.Admitted)
	stop := r.FirstReleaseNode()
	r.Start()
	if _, err := r.Admin.EraseSubscriber(t.Context(), auth.CommandLine, "254700000002"); err == nil || !strings.Contains(err.Error(), "release 1.0") {
		t.Errorf("erasing gave %v", err)
	}
	if reversible(r) != 1 || r.Charges()[1].MSISDN == "" {
		t.Error("the older node can no longer find every fee")
	}
	requireAdmission(r, monthlyFee(feePayer), billing.FeePaid)
	stop()
	testenv.Eventually(t, "the digest is keyed", func() bool { return reversible(r) == 0 })
	requireAdmission(r, monthlyFee(feePayer), billing.FeePaid)
}
