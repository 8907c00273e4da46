package admin

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/auth"
)

// AllowTrace checks and audits the start of a wire trace, of an account or else of one subscriber.
func (a *Admin) AllowTrace(ctx context.Context, by auth.Actor, account string, length time.Duration) error {
	return a.do(ctx, by, auth.ManageNetwork, func(c *change) error {
		subject := "one subscriber"
		if account != "" {
			subject = account
		}
		return c.audit("started", "wire trace", subject, nil, map[string]string{"for": length.String()})
	})
}
