package main

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/starhash/starhash/internal/simulator/camara"
)

// serveCamara plays an operator's charging API until stop is called.
func (c *simulateCmd) serveCamara(ctx context.Context, report func(string)) (stop func(), err error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", c.Camara)
	if err != nil {
		return nil, fmt.Errorf("%w; give --camara a free address, such as 127.0.0.1:9091", err)
	}
	fate := camara.ByNumber
	if faulty := (camara.Fate{Denied: c.RefuseCharges, Silent: c.IgnoreCharges, Processing: c.ChargeDelay}); faulty != (camara.Fate{}) {
		if faulty.Silent {
			faulty.Hidden = camara.LongWait
		}
		fate = func(string) camara.Fate { return faulty }
	}
	server := &http.Server{Handler: camara.New(fate, report), ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = server.Serve(listener) }()
	fmt.Printf("Simulated CAMARA charging API at http://%s%s\n", listener.Addr(), camara.Path)
	return func() { _ = server.Close() }, nil
}
