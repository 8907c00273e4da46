package admin

import (
	"fmt"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd"
)

// Codes are the service codes, with their routes.
var Codes = &Kind[routing.Code, routing.Code]{
	Noun:   "code",
	Key:    "code",
	Name:   func(spec *routing.Code) *string { return &spec.Code },
	Spec:   func(code routing.Code) routing.Code { return code },
	View:   auth.ViewNetwork,
	Manage: auth.ManageNetwork,

	all:    store.Config.Codes,
	one:    store.Config.Code,
	save:   (*store.Tx).SaveCode,
	delete: (*store.Tx).DeleteCode,
	check:  (*change).checkCode,
	listed: func(file *setup.File) *[]routing.Code { return &file.Codes },
	taken:  "NAME exists already; open it from the list to change it",

	audited:    routing.Code.Counted,
	storedName: codeInFull,
}

// codeInFull writes a code as it is stored. Clients drop a last # that is not escaped.
func codeInFull(code string) string {
	if dial, err := ussd.ParseDial(code); err == nil {
		return dial.String()
	}
	return code
}

func (c *change) checkCode(code, _ routing.Code) (routing.Code, error) {
	installation, err := c.tx.Config.Installation(c.ctx)
	if err != nil {
		return code, err
	}
	if code, err = code.Tidy(installation.Country); err != nil {
		return code, err
	}
	return code, c.checkRoutes(code.Routes)
}

// checkRoutes refuses routes that name what does not exist.
func (c *change) checkRoutes(routes []routing.Route) error {
	var faults invalid.Fields
	for i, route := range routes {
		live, err := c.tx.Menus.IsLive(c.ctx, route.Menu)
		if err != nil {
			return err
		}
		if !live {
			faults.Add(fmt.Sprintf("routes.%d.menu", i), "there is no published menu named %q", route.Menu)
		}
		for _, name := range route.Accounts {
			_, err := c.tx.Config.Account(c.ctx, name)
			if found, err := exists(err); err != nil {
				return err
			} else if !found {
				faults.Add(fmt.Sprintf("routes.%d.accounts", i), "there is no account named %q", name)
			}
		}
	}
	return faults.Err()
}
