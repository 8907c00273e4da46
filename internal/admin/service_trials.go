package admin

import (
	"cmp"
	"context"
	"net/http"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/preview"
)

// ErrOtherAddress refuses a test that would take stored secrets somewhere new.
var ErrOtherAddress = invalid.New("", "what is stored is sent only to the stored address: type the headers and secrets to test another")

// TestService sends one GET to the service that a form describes, and saves nothing. Secrets that
// the form leaves out come from the service named existing, if that is not empty. Status is 0 without an answer.
func (a *Admin) TestService(ctx context.Context, by auth.Actor, existing string, spec setup.Service) (status int, failure, err error) {
	if !by.Can(Services.Manage) {
		return 0, nil, auth.ErrForbidden
	}
	var stored Service
	if existing != "" {
		if stored, err = a.store.Config.Service(ctx, existing); err != nil {
			return 0, nil, err
		}
	}
	spec.Name = cmp.Or(existing, "test")
	service := spec.Over(stored.Service)
	// A test is not audited, so it must not carry secrets to a host of the tester's choice.
	if !sameDestination(service, stored.Service) && usesStored(spec, service) {
		return 0, ErrOtherAddress, nil
	}
	client, failure := backend.NewClient(service)
	if failure != nil {
		return 0, failure, nil
	}
	defer client.Close()
	// A new token may cancel the one that live calls use, so an unchanged service uses that one.
	if existing != "" && same(spec.Token, Services.Spec(stored).Token) && sameDestination(service, stored.Service) &&
		len(changedSecrets(stored.Service, service)) == 0 {
		client.ShareTokens(a.store.Live)
	}
	// The bare address often answers 404, which must not be taken for a bad token.
	reply, failure := client.Call(ctx, &dialog.Call{Method: http.MethodGet, Trial: true})
	return reply.Status, failure, nil
}

// sameDestination includes the CA, which decides who may answer at an address.
func sameDestination(service, stored backend.Service) bool {
	sameToken := service.Token == nil || stored.Token != nil && service.Token.URL == stored.Token.URL
	return service.URL == stored.URL && sameToken && service.TLS.CA == stored.TLS.CA
}

// usesStored reports whether a test would send a secret that was not typed. Only a token call's fields can read named ones.
func usesStored(spec setup.Service, service backend.Service) bool {
	typed := spec.Service()
	if service.Token == nil || len(service.Token.Body) == 0 {
		typed.Secrets = service.Secrets
	}
	return len(changedSecrets(typed, service)) > 0
}

// TryCall makes one call of a draft for its author, and audits it. It must be a GET that changes nothing.
// Services holds the running clients. A failure comes with the refusal's body, if there was one.
func (a Menus) TryCall(
	ctx context.Context, by auth.Actor, services map[string]*backend.Client, trial preview.Trial,
) (reply dialog.Input, failure, err error) {
	if !by.Can(auth.EditMenus) {
		return reply, nil, auth.ErrForbidden
	}
	client := services[trial.Service()]
	if client == nil {
		return reply, nil, invalid.New("", "there is no service %q, or its settings cannot be read", trial.Service())
	}
	call, err := trial.Call(client)
	if err != nil {
		return reply, nil, invalid.New("", "%v", err)
	}
	err = a.doAlongside(ctx, by, auth.EditMenus, func(c *change) error {
		return c.audit("tried", "service", trial.Service(), nil, trial.Summary())
	})
	if err != nil {
		return reply, nil, err
	}
	reply, failure = client.Call(ctx, call)
	return reply, failure, nil
}
