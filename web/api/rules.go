package api

import (
	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/web/page"
)

func init() {
	register(named[billing.RuleSpec]{
		Noun: "rule", Key: "name", View: auth.ViewCharges, Manage: auth.ManageCharges,
		Name: func(rule *billing.RuleSpec) *string { return &rule.Name },
		All: func(r *page.Request) ([]billing.RuleSpec, error) {
			all, err := r.Store.Rules(r.Context())
			return convert(all, billing.Rule.Spec), err
		},
		One: func(r *page.Request, name string) (billing.RuleSpec, error) {
			rule, err := r.Store.Rule(r.Context(), name)
			if err != nil {
				return billing.RuleSpec{}, err
			}
			return rule.Spec(), nil
		},
		Save: (*admin.Admin).SaveRule, Delete: (*admin.Admin).DeleteRule,
	}.endpoints()...)
}
