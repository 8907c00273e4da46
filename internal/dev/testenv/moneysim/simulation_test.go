package moneysim

import (
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/node"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed")
	seeds     = flag.Uint64("seeds", 1, "how many seeds to run")
)

const (
	// services is how many service codes a run has, each with a menu and two submenus.
	services = 60
	// subscribers each dial or are pushed to once, and atOnce of them at a time.
	subscribers = 1200
	atOnce      = 150
)

// protocols starts the network's side of each protocol.
var protocols = map[string]func(*world) gateway{
	"smpp":   listenSMPP,
	"ussdc":  listenUSSDC,
	"camara": func(w *world) gateway { return withCAMARA(w, listenSMPP(w)) },
	"joined": func(w *world) gateway { return withCAMARA(w, listenHTTP(w, "africastalking")) },
	"latest": func(w *world) gateway { return listenHTTP(w, "truroute") },
}

func TestMoneyFollowsAKeyPress(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		for protocol := range protocols {
			t.Run(fmt.Sprintf("seed %d/%s", seed, protocol), func(t *testing.T) {
				t.Parallel()
				w := newWorld(t, seed, protocol)
				w.run()
				w.judge()
			})
		}
	}
}

// world is one run: an installation, a gateway, a shop and the subscribers.
type world struct {
	*rig.Rig
	seed    uint64
	node    *node.Node
	gateway gateway
	// menus holds the text of each service's menus, to show beside a fault.
	menus []string
	// requests holds an aggregator's that are on their way.
	requests sync.WaitGroup
	// tables has one for each record or claim step.
	tables []stepTable

	// mu guards the rest, the subscribers and the gateway.
	mu          sync.Mutex
	subscribers map[string]*subscriber
	// happened counts what the run has covered.
	happened map[string]int
}

func newWorld(t *testing.T, seed uint64, protocol string) *world {
	w := &world{Rig: rig.Open(t), seed: seed, subscribers: map[string]*subscriber{}, happened: map[string]int{}}
	shop := httptest.NewServer(http.HandlerFunc(w.serveShop))
	t.Cleanup(shop.Close)
	w.gateway = protocols[protocol](w)
	w.publish(rand.New(rand.NewPCG(seed, 0)), shop.URL)
	w.Apply("format: 1\naccounts: [" + w.gateway.account() + "]")
	var err error
	w.node, err = node.Start(t.Context(), w.Store, testenv.Logger(t, io.Discard), node.Options{Name: "simulation"})
	w.Must(err)
	return w
}

// run lets every subscriber have a dialogue, and stops the node so that all is written.
func (w *world) run() {
	defer func() { w.Must(w.node.Stop(0)) }()
	var all sync.WaitGroup
	places := make(chan struct{}, atOnce)
	for i := range subscribers {
		places <- struct{}{}
		testenv.Eventually(w.T, "the account is bound", func() bool { return w.node.Links()["net"].State.Up() })
		s := w.newSubscriber(i)
		all.Go(func() {
			s.live()
			<-places
		})
		if i%400 == 300 {
			w.locked(func() { w.gateway.dropLink() })
			w.count("dropped link")
		}
	}
	all.Wait()
	w.requests.Wait()
	testenv.Eventually(w.T, "every session has ended", func() bool { return w.node.Engine.Stats().OpenSessions == 0 })
	if g, overHTTP := w.gateway.(*camaraGateway); overHTTP {
		g.settle(w)
	}
}

func (w *world) push(s *subscriber) error {
	link, _ := w.node.Pool.Link("net")
	return w.node.Engine.Push(link, engine.Push{
		MSISDN: s.number, Code: codeOf(s.service), Menu: menuName(s.service, 0), Done: func(engine.PushOutcome) {},
	})
}

func codeOf(service int) string { return "*" + strconv.Itoa(100+service) + "#" }

func (w *world) locked(work func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	work()
}

func (w *world) count(what string) { w.locked(func() { w.happened[what]++ }) }

// later runs work with the lock after a delay.
func (w *world) later(delay time.Duration, work func()) {
	time.AfterFunc(delay, func() { w.locked(work) })
}

// serveShop takes GET and POST /STEP?msisdn=NUMBER. A POST changes something.
func (w *world) serveShop(response http.ResponseWriter, request *http.Request) {
	status, delay := http.StatusOK, time.Duration(0)
	w.locked(func() {
		s := w.subscribers[request.URL.Query().Get("msisdn")]
		if s.chance(10, "shop refused") {
			status = http.StatusInternalServerError
		}
		if s.chance(20, "shop was slow") {
			delay = s.moment()
		}
		if request.Method == http.MethodPost {
			s.changes = append(s.changes, change{request.URL.Path[1:], time.Now(), request.Header.Get("Starhash-Charge-Id")})
			if status == http.StatusOK {
				s.received = append(s.received, time.Now())
			}
		}
	})
	time.Sleep(delay)
	response.WriteHeader(status)
}
