package node_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/simulator/load"
	"github.com/starhash/starhash/web/ui"
)

// listen adds an account whose gateway the test plays itself.
func (f *fleet) listen(account, protocol string) net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	f.Must(err)
	f.T.Cleanup(func() { _ = listener.Close() })
	f.Apply(fmt.Sprintf("format: 1\naccounts: [{name: %s, protocol: %s, address: '%s', login: app, password: secret}]", account, protocol, listener.Addr()))
	return listener
}

func TestAnOverloadTurnsAwayDialsAndFinishesOpenSessions(t *testing.T) {
	f := newFleet(t)
	// Counting to 100 makes a dial far dearer to answer than to send, on any machine.
	setup := `
format: 1
codes: [{code: "*300#", routes: [{menu: slow}]}]
menus:
  - format: 1
    name: slow
    start: zero
    steps:
      zero: {type: set, values: {n: 0}, next: add0}
      add100: {type: input, text: Welcome, save: name, next: bye}
      bye: {type: end, text: Goodbye}
`
	for i := range 100 {
		setup += fmt.Sprintf("      add%d: {type: set, values: {n: '{{ n + 1 }}'}, next: add%d}\n", i, i+1)
	}
	f.Apply(setup)
	node := f.serve("only")
	completed, busy := 0, 0
	for _, protocol := range []string{"smpp", "ussdc"} {
		result, err := load.Run(t.Context(), f.listen(protocol, protocol), load.Plan{
			Protocol: protocol, Login: "app", Password: "secret", Keys: []string{"*300#", "A"}, Expect: []string{"Welcome", "Goodbye"},
			Sessions: 16_000, Rate: 5_000_000, Duration: 2 * time.Second, FirstNumber: 254700000000, Numbers: 1_000_000,
		}, nil)
		f.Must(err)
		if result.Busy == 0 || result.Completed == 0 || result.Wrong+result.Released+result.Unanswered > 0 {
			t.Fatalf("%s completed %d sessions: %v", protocol, result.Completed, result.Err())
		}
		completed, busy = completed+result.Completed, busy+result.Busy
	}
	f.awaitCount(completed, "sessions WHERE outcome = 'completed'")
	node.awaitMetric("starhash_sessions_open", 0)
	node.awaitPage("/overview", "as busy since only started: "+ui.Count(busy)+".")
	if f.count("sessions WHERE outcome = 'refused' AND detail LIKE '%overloaded'") == 0 {
		t.Error("no refusal was recorded")
	}
}

func TestADeafGatewayAndAHungServiceHoldUpNobodyElse(t *testing.T) {
	t.Parallel()
	f := newFleet(t)
	node := f.serve("only")
	g := f.Gateway("net", simulator.Config{Protocol: "smpp"})
	var waiting []*rig.Call
	for range 20 {
		waiting = append(waiting, f.dial(g))
		f.Must(waiting[len(waiting)-1].Handset.Type("4"))
	}
	testenv.Eventually(t, "the service is called", func() bool { return f.calls.Load() == 20 })
	f.dial(g).Type("1", "1").Shows("Bought")
	close(f.released)
	for _, call := range waiting {
		call.Wait().Ends("Goodbye")
	}

	deaf, err := f.listen("deaf", "smpp").Accept()
	f.Must(err)
	defer deaf.Close()
	f.Must(deaf.(*net.TCPConn).SetReadBuffer(4096))
	var head [16]byte
	_, err = io.ReadFull(deaf, head[:])
	f.Must(err)
	dropped := make(chan error, 1)
	go func() {
		frames := (&smpp.PDU{Command: smpp.BindTransceiver | smpp.Response, Sequence: uint32(head[15])}).Append(nil)
		var err error
		for id := uint32(1); id < 2_000_000 && err == nil; id++ {
			dial := smpp.PDU{
				Command: smpp.DeliverSM, Sequence: id, Source: smpp.Address{Number: fmt.Sprint(254710000000 + uint64(id))}, Text: []byte("*123#"),
				Has: smpp.HasOp | smpp.HasSessionID, Op: smpp.PSSRIndication, SessionID: id,
			}
			if frames = dial.Append(frames); id%1000 == 0 {
				_, err = deaf.Write(frames)
				frames = frames[:0]
			}
		}
		dropped <- err
	}()
	served := 0
	for ; len(dropped) == 0; served++ {
		f.dial(g).Type("2", "1", "2").Ends("Goodbye")
	}
	if err := <-dropped; err == nil || served < 2 {
		t.Errorf("%d sessions were served until the deaf gateway's writes ended with %v", served, err)
	}
	node.WaitFor("stopped reading")
}

func TestSIGTERMFinishesOpenSessionsUpToADeadline(t *testing.T) {
	t.Parallel()
	f := newFleet(t)
	node := f.serve("only", "--drain", "10s")
	unbound := make(chan struct{})
	g := f.Gateway("net", simulator.Config{Protocol: "ussdc", Report: func(line string) {
		if strings.Contains(line, "unbound") {
			close(unbound)
		}
	}})
	buying, silent := f.dial(g).Type("1"), f.dial(g)
	node.Signal(syscall.SIGTERM)
	node.WaitFor("waiting for open sessions")
	f.Dial(g, f.number(), "*123#").Ends(engine.BusyScreen)
	buying.Type("1").Shows("Bought").Type("2").Ends("Goodbye")
	if _, err := silent.Handset.Wait(t.Context()); !errors.Is(err, simulator.ErrReleased) {
		t.Errorf("the silent session ended with %v", err)
	}
	if result := node.Wait(); result.Code != 0 {
		t.Errorf("it ended with %+v", result)
	}
	select {
	case <-unbound:
	default:
		t.Error("it did not unbind")
	}
	for _, outcome := range []string{"completed", "refused", "failed"} {
		f.awaitCount(1, "sessions WHERE outcome = '"+outcome+"'")
	}
	f.awaitCount(1, "charges WHERE status = 'confirmed' AND delivery = 'delivered'")
}

// tripwire is added to the program's source, since nothing in the product is known to panic.
// Its word is short, because a longer wrong answer is masked in a menu that takes a PIN.
const tripwire = `
type tripwire struct{}

func (tripwire) Noted(_ string, _ *ussd.Dialogue, entry engine.Entry) {
	if entry.Text == "zz" {
		panic("tripped")
	}
}
func (tripwire) Charged(billing.Charge) {}
func (tripwire) Replied(string, time.Time, time.Duration) {}
func (tripwire) Called(string, time.Duration, error) { panic("tripped") }
func (tripwire) Ended(*engine.Record)                {}
`

func TestAPanicEndsOneSessionOnly(t *testing.T) {
	t.Parallel()
	f, dir := newFleet(t), t.TempDir()
	original := filepath.Join(testenv.Root(t), "cmd/starhash/serve.go")
	source, err := os.ReadFile(original)
	f.Must(err)
	const internal = "github.com/starhash/starhash/internal/"
	changed := strings.NewReplacer(
		"import (", fmt.Sprintf("import (%q; %q; %q", internal+"billing", internal+"engine", internal+"ussd"),
		"runner, err := ", "app.Node.Engine.Observe(tripwire{})\nrunner, err := ",
	).Replace(string(source)) + tripwire
	overlay, _ := json.Marshal(map[string]any{"Replace": map[string]string{original: dir + "/serve.go"}})
	f.Must(errors.Join(os.WriteFile(dir+"/serve.go", []byte(changed), 0o600), os.WriteFile(dir+"/overlay.json", overlay, 0o600)))
	cmd := f.command("only")
	cmd.Path, err = testenv.Build(dir, "-overlay", dir+"/overlay.json")
	f.Must(err)
	node := f.start(cmd)
	close(f.released)
	g := f.Gateway("net", simulator.Config{Protocol: "smpp"})

	bystander := f.dial(g)
	for _, fatal := range []string{"zz", "4"} {
		if _, err := f.dial(g).Handset.Answer(t.Context(), fatal); !errors.Is(err, simulator.ErrReleased) {
			t.Errorf("%s ended with %v", fatal, err)
		}
	}
	bystander.Type("5").Ends("Goodbye")
	f.awaitCount(2, "sessions WHERE outcome = 'failed' AND detail LIKE 'a fault in Starhash%'")
	node.WaitForNth(2, "a session panicked")
}
