package node_test

import (
	"fmt"
	"net/http/httptest"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/simulator/camara"
)

func TestAPaymentThatAKilledNodeSentIsFoundAndNotSentAgain(t *testing.T) {
	t.Parallel()
	operator := camara.New(func(string) camara.Fate { return camara.Fate{Silent: true} }, nil)
	api := httptest.NewServer(operator)
	t.Cleanup(api.Close)
	f := newFleet(t)
	g, err := simulator.Listen(simulator.Config{Protocol: "ussdc", Login: "app", Password: "secret"})
	f.Must(err)
	t.Cleanup(func() { _ = g.Close() })
	f.Apply(fmt.Sprintf(`{format: 1, services: [{name: billing, url: %q, timeout: 30s}], accounts: [
		{name: net, protocol: ussdc, address: %q, login: app, password: secret, charge_via: billing, charge_api: camara}]}`, api.URL+camara.Path, g.Addr()))
	first := f.serve("first")
	f.WaitBound("net", g)

	f.Must(f.dial(g).Type("1").Handset.Type("1"))
	testenv.Eventually(t, "the operator has the payment", func() bool { return len(operator.Payments()) == 1 })
	first.kill()
	f.awaitCount(1, "charges WHERE status = 'pending'")

	f.serve("second")
	f.awaitCount(1, "charges WHERE status = 'confirmed' AND delivery = 'failed'")
	if len(operator.Payments()) != 1 || len(g.Charges()) != 0 || f.count("charges") != 1 {
		t.Errorf("the operator has %+v, the gateway %+v, and the ledger %+v", operator.Payments(), g.Charges(), f.Charges())
	}
}
