package store_test

import (
	"errors"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/store"
)

func open(t *testing.T, url string) (*store.Store, error) {
	box, _ := auth.NewBox(strings.Repeat("k", 32))
	s, err := store.Open(t.Context(), url, box)
	if err == nil {
		t.Cleanup(s.Close)
	}
	return s, err
}

func TestCommandsMayMeetAnEmptyDatabaseTogether(t *testing.T) {
	url := testenv.Database(t)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			if _, err := open(t, url); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
}

func TestANewerDatabaseIsRefused(t *testing.T) {
	r := rig.Open(t)
	_, err := r.SQL().Exec(t.Context(), "INSERT INTO goose_db_version (version_id, is_applied) VALUES (99999, true)")
	r.Must(err)
	if _, err := open(t, r.DatabaseURL); err == nil || !strings.Contains(err.Error(), "newer Starhash") {
		t.Errorf("got %v", err)
	}
}

func TestAnotherKeyMakesAnAccountUnusableAndLosesNothing(t *testing.T) {
	r := rig.Open(t)
	r.Write(func(tx *store.Tx) error {
		return tx.SaveAccount(t.Context(), store.Account{Account: gateway.Account{Name: "a", Password: "secret"}})
	})
	other, err := open(t, r.DatabaseURL)
	r.Must(err)
	if account, err := other.Config.Account(t.Context(), "a"); err != nil || !errors.Is(account.Unusable, auth.ErrWrongKey) {
		t.Errorf("with another key: %+v, %v", account, err)
	}
	if account, _ := r.Store.Config.Account(t.Context(), "a"); account.Password != "secret" {
		t.Errorf("with the right key: %q", account.Password)
	}
}

func TestAnOlderWriteDoesNotUndoANewer(t *testing.T) {
	r := rig.Open(t)
	pending := billing.Charge{ID: uuid.New(), Time: time.Now().Truncate(time.Second), Status: billing.Pending, Delivery: billing.NotDelivered}
	confirmed, lastYear := pending, pending
	confirmed.Status, confirmed.Revision = billing.Confirmed, 1
	lastYear.ID, lastYear.Time = uuid.New(), pending.Time.AddDate(-1, 0, 0)
	r.Must(r.Store.Live.SaveCharges(t.Context(), []billing.Charge{confirmed, lastYear, pending}))
	r.Must(r.Store.Live.SaveCharges(t.Context(), []billing.Charge{pending}))
	_, err := r.Store.Upkeep.DoubtPendingCharges(t.Context())
	r.Must(err)
	if got := r.Charges(); len(got) != 2 || got[0].Status != billing.Unknown || got[1].Status != billing.Confirmed {
		t.Errorf("the ledger has %+v", got)
	}
}

func TestSessionsTakeAnyTextAndMayBeWrittenTwice(t *testing.T) {
	r := rig.Open(t)
	transcript := []engine.Entry{{Kind: engine.Typed, Text: "a\x00'\""}, {At: 1 << 31, Kind: engine.Faulted, Step: "é\\", Text: "1.\n\t😀\u2028\xff"}}
	first := &engine.Record{ID: uuid.Must(uuid.NewV7()), MSISDN: "1\x00\xff", Transcript: transcript, Version: 3, Screens: 2, Pushed: true}
	second := &engine.Record{ID: uuid.Must(uuid.NewV7()), Test: true, Duration: time.Minute, Transcript: []engine.Entry{}}
	r.Must(r.Store.Live.AddSessions(t.Context(), []*engine.Record{first}))
	r.Must(r.Store.Live.AddSessions(t.Context(), []*engine.Record{first, second}))
	first.MSISDN, transcript[1].Text = "1\uFFFD\uFFFD", "1.\n\t😀\u2028\uFFFD"
	if got := r.Sessions(2); !reflect.DeepEqual(got, []engine.Record{*first, *second}) {
		t.Errorf("stored %+v", got)
	}
}

func TestALargeBatchOfSessionsIsStoredWholeAndOnce(t *testing.T) {
	r := rig.Open(t)
	records := make([]*engine.Record, 9001)
	for i := range records {
		records[i] = &engine.Record{ID: uuid.Must(uuid.NewV7())}
	}
	r.Must(r.Store.Live.AddSessions(t.Context(), records[:10]))
	r.Must(r.Store.Live.AddSessions(t.Context(), records))
	var stored int
	r.Must(r.SQL().QueryRow(t.Context(), "SELECT count(*) FROM sessions").Scan(&stored))
	if stored != len(records) {
		t.Errorf("%d of %d are stored", stored, len(records))
	}
}
