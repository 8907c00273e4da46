package aggregator_test

import (
	"context"
	"fmt"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/simulator/camara"
)

func (s *shop) awaitCharge(status billing.Status, delivery billing.Delivery) {
	s.T.Helper()
	testenv.Eventually(s.T, fmt.Sprint("the one charge is ", status, " and ", delivery), func() bool {
		charges := s.Charges()
		return len(charges) == 1 && charges[0].Status == status && charges[0].Delivery == delivery
	})
}

func TestJoinedInputKeepsItsStarsAndNoPIN(t *testing.T) {
	s := newShop(t, "name: net")
	s.Node.Monitor.Tracer.Start("net", "", time.Hour)
	const pin = "908172"
	s.expect("net", talking(1, ""), "CON "+home)
	s.expect("net", talking(1, "3"), "CON PIN?")
	s.shows("net", talking(1, "3*"+pin), "CON Sure")
	s.expect("net", talking(1, "3*"+pin+"*1"), "CON Name?")
	s.expect("net", talking(1, "3*"+pin+"*1**a*"), "END Hello\n*a*")
	s.expect("net", post(form, "sessionId=ATUid_1&phoneNumber=%2B"+numberOf(1)+"&status=Success&input=3*"+pin+"*1**a*"), "")
	// Neither a session that is lost, nor input that has changed, nor a request that is refused, shows it.
	s.expect("net", talking(2, "3*"+pin), "END "+lost)
	s.expect("net", talking(3, ""), "CON "+home)
	s.expect("net", talking(3, "3"), "CON PIN?")
	s.expect("net", talking(3, "2*"+pin), "END "+lost)
	equal(t, s.send("net", post(form, "sessionId=4&phoneNumber=x"+pin+"&text="+pin)).status, 400)

	equal(t, s.outcomes(2), "[completed failed]")
	_, _, lines := s.Node.Monitor.Tracer.Read()
	kept := fmt.Sprintf("%+v %+v %+v %s", s.Sessions(2), lines, s.Node.Links(), s.logs.String())
	contains(t, kept, "ATUid_1")
	contains(t, kept, "*a*")
	if strings.Contains(kept, pin) || strings.Contains(kept, secret) {
		t.Errorf("the PIN or the secret is in %s", kept)
	}
}

func TestARepeatGetsTheSameScreenAndRunsNothing(t *testing.T) {
	s := newShop(t, "name: joined", "name: counted, dialect: hubtel", "name: plain, dialect: arkesel")
	for _, turn := range [][2]string{{"", "CON " + home}, {"2", "CON Pay"}, {"2*1", "END Bought"}} {
		first := s.send("joined", talking(1, turn[0])).body
		contains(t, first, turn[1])
		s.expect("joined", talking(1, turn[0]), first)
	}
	// Earlier requests that arrive late run nothing either.
	s.expect("joined", talking(1, "2"), "END Bought")
	s.expect("joined", talking(1, ""), "END "+lost)
	s.awaitCharge(billing.Recorded, billing.Delivered)

	hubtel := func(kind, message string, sequence int) call {
		return postJSON(fmt.Sprintf(`{"Type":%q,"SessionId":"h","Mobile":"233200000001","Message":%q,"Sequence":%d}`, kind, message, sequence))
	}
	s.shows("counted", hubtel("Initiation", "*123#", 1), "Welcome")
	s.shows("counted", hubtel("Response", "1", 2), "Name?")
	s.shows("counted", hubtel("Response", "1", 2), "Name?")
	s.shows("counted", hubtel("Initiation", "*123#", 1), "Name?")
	s.shows("counted", hubtel("Response", "1", 3), `Hello\n1`)

	// With nothing to tell them apart, the same answer twice is two answers.
	s.shows("plain", arkesel(3, "*123#"), "Welcome")
	s.shows("plain", arkesel(3, "*123#"), "Welcome")
	s.shows("plain", arkesel(3, "1"), "Name?")
	s.shows("plain", arkesel(3, "1"), `Hello\n1`)
	s.shows("plain", arkesel(3, "1"), `Hello\n1`)
	s.shows("plain", arkesel(3, "2"), lost)
	equal(t, s.outcomes(3), "[completed completed completed]")
}

func TestRepeatsOfARequestThatIsStillRunningShareItsScreen(t *testing.T) {
	s := newShop(t, "name: net, dialect: arkesel, reply_timeout: 2m")
	s.shows("net", arkesel(1, "*123#"), "Welcome")
	var requests sync.WaitGroup
	for range 4 {
		requests.Go(func() { s.shows("net", arkesel(1, "4"), "Served") })
	}
	s.awaitCalls(1)
	testenv.Eventually(t, "all have arrived", func() bool { return s.link("net").Waiting() == 4 })
	close(s.released)
	requests.Wait()
	equal(t, s.calls.Load(), 1)
	s.shows("net", arkesel(1, "4"), "Name?")
}

func TestARequestIsARepeatIfTheAggregatorNeverGotOurReply(t *testing.T) {
	s := newShop(t, "name: net, dialect: arkesel, reply_timeout: 2m")
	s.shows("net", arkesel(1, "*123#"), "Welcome")
	// The handler is called directly, so that it has seen the aggregator go before the service answers.
	gone, giveUp := context.WithCancel(t.Context())
	giveUp()
	close(s.released)
	s.Node.USSD.ServeHTTP(httptest.NewRecorder(), httptest.NewRequestWithContext(gone, "POST", s.address("net"), strings.NewReader(arkesel(1, "4").body)))
	s.shows("net", arkesel(1, "4"), "Served")
	s.shows("net", arkesel(1, "4"), "Name?")
	equal(t, s.calls.Load(), 1)
}

func TestAPaidScreenThatNobodyTookIsInDoubt(t *testing.T) {
	s := newShop(t, "name: net")
	s.shows("net", talking(1, ""), "Welcome")
	s.shows("net", talking(1, "2"), "Pay")
	gone, giveUp := context.WithCancel(t.Context())
	giveUp()
	s.Node.USSD.ServeHTTP(httptest.NewRecorder(), httptest.NewRequestWithContext(gone, "POST", s.address("net"), strings.NewReader(talking(1, "2*1").body)))
	// The reply to an earlier request reaches no handset.
	s.expect("net", talking(1, "2"), "END Bought")
	// Closing the link settles it, since a node that stops will not wait for the aggregator to ask again.
	s.Must(s.Node.Pool.Close(t.Context()))
	equal(t, s.link("net").AwaitedReceipts(), 0)
	s.awaitCharge(billing.Recorded, billing.Interrupted)
}

func TestAnAnswerIsNeverTakenForADialWhereNothingMarksOne(t *testing.T) {
	s := newShop(t, "name: net, dialect: flares")
	flares := func(session int, input string) call {
		return get(fmt.Sprintf("?MSISDN=%s&SessionID=%d&input=%s", numberOf(session), session, input))
	}
	s.expect("net", flares(1, "4321"), lost)
	s.expect("net", flares(1, "Amina"), lost)
	s.expect("net", flares(2, "384*7*1"), "Name?")
	s.expect("net", flares(2, "384*7*1"), "Name?")
	s.expect("net", flares(2, "Amina"), "Hello\nAmina")
	s.expect("net", flares(2, "123"), lost)
	s.link("net").ForgetScreens()
	s.expect("net", flares(2, "123"), lost)
	// The id may serve another subscriber.
	s.expect("net", get("?MSISDN=254730000009&SessionID=2&input=200"), "Closed today")
	s.expectRecords([]string{"net " + numberOf(2) + " *384*7*1# completed", "net 254730000009 *200# completed"})
}

func TestASessionWithNoIDIsNamedByItsNumber(t *testing.T) {
	s := newShop(t, "name: net, dialect: nalo")
	nalo := func(text string) call {
		return postJSON(fmt.Sprintf(`{"USERID":"acct","MSISDN":"233200000001","USERDATA":%q,"MSGTYPE":%t}`, text, text[0] == '*'))
	}
	s.shows("net", nalo("*123#"), "Welcome")
	s.shows("net", nalo("*123#"), "Welcome")
	s.shows("net", nalo("1"), "Name?")
	s.shows("net", nalo("*123#"), "Welcome")
	s.shows("net", nalo("1"), "Name?")
	s.shows("net", nalo("Kofi"), "Kofi")
	s.shows("net", nalo("*123*1*Ama#"), "Ama")
	equal(t, s.outcomes(3), "[hung-up completed completed]")
}

func TestLongDialsNoticesPagesAndSwitches(t *testing.T) {
	s := newShop(t, "name: net", "name: small, dialect: nalo", "name: large, dialect: hubtel")
	s.expect("net", post(form, "sessionId=long&serviceCode=*384*7*1#&phoneNumber=%2B254700000099&text="), "CON Name?")
	s.expect("net", post(form, "sessionId=long&serviceCode=*384*7*1#&phoneNumber=%2B254700000099&text=Amina"), "END Hello\nAmina")
	s.shows("net", post(form, "sessionId=other&serviceCode=*384*8#&phoneNumber=%2B254700000098&text="), "END ")

	for session := 1; session <= 2; session++ {
		s.shows("net", talking(session, ""), "Welcome")
		s.shows("net", talking(session, "5"), "More")
	}
	s.expect("net", talking(1, "5*1"), "CON Take note\n1. OK")
	s.expect("net", talking(1, "5*1*"), "CON Name?")
	s.expect("net", talking(2, "5*3"), "END Closed today")
	equal(t, s.outcomes(4), "[completed refused switched completed]")

	for account, c := range map[string]struct {
		dial  call
		field string
		size  int
	}{
		"small": {postJSON(`{"MSISDN":"233200000001","USERDATA":"*123*5*2#","MSGTYPE":true}`), "MSG", 120},
		"large": {postJSON(`{"Type":"Initiation","SessionId":"a","Mobile":"233200000001","Message":"*123*5*2#"}`), "Message", 182},
	} {
		page := decode(t, s.send(account, c.dial).body)[c.field].(string)
		if len(page) > c.size || len(page) < c.size-20 || !strings.HasPrefix(page, "These terms") {
			t.Errorf("%s has a first page of %d: %q", account, len(page), page)
		}
	}
}

func TestASilentSubscriberTimesOutAndIsToldSoLater(t *testing.T) {
	s := newShop(t, "name: net, idle_timeout: 50ms")
	s.expect("net", talking(1, ""), "CON "+home)
	equal(t, s.outcomes(1), "[timed-out]")
	s.expect("net", talking(1, "2"), "END "+lost)
}

func TestAReplyLeavesAlthoughAServiceHangs(t *testing.T) {
	s := newShop(t, "name: net, reply_timeout: 3s")
	s.shows("net", talking(1, ""), "Welcome")
	s.shows("net", talking(2, ""), "Welcome")
	s.shows("net", talking(2, "2"), "Pay")
	var free sync.WaitGroup
	free.Go(func() {
		// The menu's own apology comes first, unless the machine stalls.
		if got := s.send("net", talking(1, "4")).body; got != "END No service" && got != "END "+late {
			t.Errorf("got %q", got)
		}
	})
	// A delivery has no deadline, so it outlasts the session.
	s.expect("net", talking(2, "2*2"), "END "+late)
	s.expect("net", talking(2, "2*2"), "END "+late)
	free.Wait()
	close(s.released)
	s.awaitCharge(billing.Recorded, billing.Delivered)
	equal(t, s.Sessions(2)[1].Outcome, engine.TimedOut)
	equal(t, s.calls.Load(), 2)
}

func TestChargesGoThroughAnOperatorsAPIAndPushesAreRefused(t *testing.T) {
	s := newShop(t, "name: net")
	operator := camara.New(func(string) camara.Fate { return camara.Fate{} }, nil)
	api := httptest.NewServer(operator)
	t.Cleanup(api.Close)
	s.Apply(fmt.Sprintf(`{format: 1, services: [{name: billing, url: %q}], accounts: [{name: net, protocol: http, charge_via: billing, charge_api: camara}]}`,
		api.URL+camara.Path))
	s.shows("net", talking(1, ""), "Welcome")
	s.shows("net", talking(1, "2"), "Pay")
	s.expect("net", talking(1, "2*1"), "END Bought")
	s.expect("net", talking(1, "2*1"), "END Bought")
	s.awaitCharge(billing.Confirmed, billing.Delivered)
	equal(t, len(operator.Payments()), 1)

	push := campaign.Push{Account: "net", MSISDN: numberOf(1), Message: campaign.Message{Text: "Hello"}}
	_, err := s.Admin.Campaigns.SendPush(t.Context(), auth.CommandLine, push, "", s.Node.Pool)
	contains(t, fmt.Sprint(err), "an HTTP account cannot push")
}

func TestDialsBeyondTheBoundGetTheBusyScreen(t *testing.T) {
	s := newShop(t, "name: net, max_sessions: 2")
	s.expect("net", talking(1, ""), "CON "+home)
	s.expect("net", talking(2, ""), "CON "+home)
	s.expect("net", talking(3, ""), "END "+engine.BusyScreen)
	s.expect("net", talking(1, "1"), "CON Name?")
	s.expect("net", talking(1, "1*Amina"), "END Hello\nAmina")
	s.expect("net", talking(4, ""), "CON "+home)
}
