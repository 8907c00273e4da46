package overview_test

import (
	"strconv"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
)

const shop = `
format: 1
rules: [{name: day, amount: "1.50", currency: KES}]
menus:
  - format: 1
    name: shop
    start: confirm
    steps:
      confirm: {type: choice, text: 'Pay {{ price("day") }}?', options: [{label: "Yes", next: pay}]}
      pay: {type: charge, rule: day, next: bought, failed: unpaid}
      bought: {type: end, text: Bought}
      unpaid: {type: end, text: Not paid}
codes: [{code: "*123#", routes: [{menu: shop}]}]
`

func TestAnOperatorSeesWhichAccountCannotCharge(t *testing.T) {
	s := site.New(t)
	s.Apply(shop)
	north := s.Gateway("north", simulator.Config{Protocol: "ussdc", Faults: simulator.Faults{ChargeStatus: 1078}})
	south := s.Gateway("south", simulator.Config{Protocol: "ussdc"})
	p := s.Browser(auth.Operator)
	p.WaitText("Nothing needs attention")
	for i := range 5 {
		number := strconv.Itoa(254700000000 + i)
		s.Dial(north, number, "*123#").Type("1").Ends("Not paid")
		s.Dial(south, number, "*123#").Type("1").Ends("Bought")
	}
	p.WaitText("Charging is failing on the account north")
	p.WaitText("the network's billing is down (status 1078)")
	p.WaitNoText("on the account south")
	p.CheckAccessibility()
	p.Screenshot("overview-charging")

	account := north.Account("north")
	account.Disabled = true
	s.Must(admin.Accounts.Save(t.Context(), s.Admin, auth.CommandLine, setup.Account{Account: account, HasPassword: true}))
	p.WaitText("Nothing needs attention")
}
