package web

import (
	"context"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/starhash/starhash/web/page"
)

// Serve answers requests until ctx ends, then gives those under way a moment to finish.
func Serve(ctx context.Context, listener net.Listener, app *page.App) error {
	server := &http.Server{
		Handler: Router(app),
		// There is no write time-out, since an export takes as long as it is large.
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       10 * time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(app.Log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	app.Log.Info("stopping")
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}
