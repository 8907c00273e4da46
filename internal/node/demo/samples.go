package demo

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/menus"
)

// firstCode is the number of the first sample's service code; the others follow it.
const firstCode = 123

// country is where the samples' prices and the test phone's number belong.
const country = "KE"

func setCountry(ctx context.Context, s *store.Store, operations *admin.Admin) error {
	settings, err := s.Config.Installation(ctx)
	if err != nil || settings.Country != "" {
		return err
	}
	settings.Country = country
	return operations.SaveInstallation(ctx, actor, settings)
}

func addSamples(ctx context.Context, s *store.Store, operations *admin.Admin, standIn string) error {
	if err := setCountry(ctx, s, operations); err != nil {
		return err
	}
	for _, name := range menus.Services() {
		if err := addService(ctx, s, operations, name, standIn+"/"+name); err != nil {
			return err
		}
	}
	for _, rule := range menus.Rules() {
		_, err := s.Config.Rule(ctx, rule.Name)
		if errors.Is(err, store.ErrNotFound) {
			err = admin.Rules.Save(ctx, operations, actor, rule)
		}
		if err != nil {
			return err
		}
	}
	for i, sample := range menus.Samples() {
		if err := addSample(ctx, s, operations, sample, fmt.Sprintf("*%d#", firstCode+i)); err != nil {
			return fmt.Errorf("the sample %s: %w", sample.Name, err)
		}
	}
	return nil
}

func addSample(ctx context.Context, s *store.Store, operations *admin.Admin, sample menus.Sample, code string) error {
	if live, err := s.Menus.IsLive(ctx, sample.Name); live || err != nil {
		return err
	}
	doc, err := sample.WithTables(func(t menus.Table) (string, error) {
		return operations.Tables.CreateSample(ctx, actor, t.Definition, t.Rows)
	})
	if err != nil {
		return err
	}
	if _, err := operations.Menus.Publish(ctx, actor, admin.Publication{Document: doc, Note: "Sample"}); err != nil {
		return err
	}
	if _, err := s.Config.Code(ctx, code); !errors.Is(err, store.ErrNotFound) {
		return err
	}
	return admin.Codes.Save(ctx, operations, actor, routing.Code{Code: code, Routes: []routing.Route{{Menu: sample.Name}}})
}

// addService points a service at its stand-in, unless someone has pointed it elsewhere.
func addService(ctx context.Context, s *store.Store, operations *admin.Admin, name, url string) error {
	stored, err := s.Config.Service(ctx, name)
	if !errors.Is(err, store.ErrNotFound) && !strings.Contains(stored.URL, servicePath+"/") {
		return err
	}
	if name == menus.FormerService && err != nil {
		// Only a demo that has the older subscription sample needs it.
		return nil
	}
	spec := setup.ServiceOf(stored.Service)
	spec.Name = name
	spec.URL = url
	return admin.Services.Save(ctx, operations, actor, spec)
}
