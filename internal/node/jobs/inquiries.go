package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	inquireEvery = 5 * time.Second
	// inquireFor is the age at which a charge is asked about for the last time.
	inquireFor      = 72 * time.Hour
	inquiriesAtOnce = 200
)

// addInquiries settles unknown charges by asking the services that took them.
func addInquiries(config *river.Config, env Env) {
	// A slow service must not gather a round on every worker of the queue.
	var running sync.Mutex
	chore("ask_about_charges", inquireEvery, func(ctx context.Context, env Env) error {
		if !running.TryLock() {
			return nil
		}
		defer running.Unlock()
		return askAboutCharges(ctx, env)
	})(config, env)
}

func askAboutCharges(ctx context.Context, env Env) error {
	for {
		due, more, err := env.Store.Upkeep.TakeDueInquiries(ctx, inquiriesAtOnce)
		if err != nil {
			return err
		}
		byService := map[string][]billing.Charge{}
		for _, charge := range due {
			byService[charge.Inquiry.Service] = append(byService[charge.Inquiry.Service], charge)
		}
		for service, charges := range byService {
			err = errors.Join(err, askService(ctx, env, service, charges))
		}
		if err != nil || !more {
			return err
		}
	}
}

// askService writes what a service says as a late answer, which the ledger
// turns into a correction if the period is closed or finance has settled the charge.
func askService(ctx context.Context, env Env, service string, charges []billing.Charge) (err error) {
	failure := errors.New("the service is not defined, or its settings cannot be read")
	if client := env.Node.Config().Services[service]; client != nil {
		failure = carrier.Ask(ctx, client, charges, func(charge billing.Charge, answer ussd.ChargeAnswer) {
			if answer.Verdict != ussd.ChargeUnknown || answer.Reference != charge.Inquiry.Reference {
				charge.Answer(answer)
				err = errors.Join(err, env.Store.Live.SaveCharges(ctx, []billing.Charge{charge}))
			}
		})
	}
	if err != nil || ctx.Err() != nil {
		return err
	}
	if failure != nil {
		env.Log.Warn("a service could not be asked about unknown charges", "service", service, "error", failure)
	}
	for _, charge := range charges {
		if time.Since(charge.Time) >= inquireFor {
			err = errors.Join(err, env.Store.Upkeep.EndInquiries(ctx, charge.ID))
		}
	}
	return err
}
