package admin_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
)

// Access is left out, since it is how a stranger gets in.
func TestEveryOperationRefusesAStranger(t *testing.T) {
	a := rig.Open(t).Admin
	parts := []any{a, a.Menus, a.Insight, a.Campaigns, a.Tables, admin.TableDefinitions, a.Sessions, a.Ledger, a.People, admin.Accounts, admin.Services, admin.Rules, admin.Codes}
	known := map[reflect.Type]any{
		reflect.TypeFor[context.Context](): t.Context(),
		reflect.TypeFor[*admin.Admin]():    a,
		reflect.TypeFor[auth.Actor]():      auth.Actor{},
	}
	// These read nothing of anybody's.
	open := map[string]bool{"*admin.Admin.Ping": true, "*admin.Admin.Number": true, "admin.Menus.PublishDue": true}

	for _, part := range parts {
		value := reflect.ValueOf(part)
		for i := range value.NumMethod() {
			name := value.Type().String() + "." + value.Type().Method(i).Name
			if open[name] {
				continue
			}
			method := value.Method(i)
			var arguments []reflect.Value
			for parameter := range method.Type().Ins() {
				if given, ok := known[parameter]; ok {
					arguments = append(arguments, reflect.ValueOf(given))
				} else {
					arguments = append(arguments, reflect.Zero(parameter))
				}
			}
			results := method.Call(arguments)
			if err, _ := results[len(results)-1].Interface().(error); !errors.Is(err, auth.ErrForbidden) {
				t.Errorf("%s gives a stranger %v", name, err)
			}
		}
	}
}
