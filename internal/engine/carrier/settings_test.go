package carrier_test

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/simulator/camara"
)

func TestMistakesInChargingAreRefusedWhenSaved(t *testing.T) {
	s := newShop(t, operator(camara.Fate{}), viaCAMARA)
	const custom = "charge_via: billing, charge_api: custom, charge_request: "
	const rules = custom + "{paid: status == 200, refused: status == 402, "
	for keys, want := range map[string]string{
		"charge_via: bank, charge_api: camara":    `there is no service "bank"`,
		"charge_via: billing":                     "charge_api: say which API",
		"charge_via: billing, charge_api: soap":   "charge_api: say which API",
		"charge_api: camara":                      "charge_via: name the service",
		"charge_via: billing, charge_api: custom": "describe the request",
		viaCAMARA + ", charge_request: {paid: x}": "camara needs no description",

		custom + "{paid: status == 200}":                         "refused: write a condition",
		custom + "{paid: status, refused: status == 402}":        "paid: this gives a value",
		custom + "{paid: status = 200, refused: status == 402}":  "compare with ==",
		custom + "{paid: status == 200, refused: status < 500}":  "both hold",
		custom + "{paid: 'replay?.ok', refused: status == 402}":  "there is no value replay",
		custom + `{paid: 'secret("password")', refused: "true"}`: "only in the request",

		rules + `body: {a: "{{ amont }}"}}`:                 `body: there is no value amont here; did you mean "amount"`,
		rules + `headers: {Key: '{{ secret("key") }}'}}`:    `headers: the service billing has no secret "key"`,
		rules + `body: {a: '{{ price("day") }}'}}`:          "reads a rule",
		rules + `encoding: xml, body: "<a>{{ amount }}"}`:   "not well formed",
		rules + `encoding: csv}`:                            "encoding: write json",
		rules + `path: "https://elsewhere.example/charge"}`: "path: write a path below",
		rules + `bdy: x}`:                                   `unknown key "bdy"`,
	} {
		if _, err := s.TryApply(s.account(keys)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v; want %q", keys, err, want)
		}
	}
}

func TestAServiceStaysWhileAnAccountChargesThroughIt(t *testing.T) {
	s := newShop(t, operator(camara.Fate{}), viaCAMARA)
	remove := func() error { return admin.Services.Delete(t.Context(), s.Admin, auth.CommandLine, "billing") }
	if err := remove(); err == nil || !strings.Contains(err.Error(), "the charging of net") {
		t.Errorf("deleting gave %v", err)
	}
	link, _ := s.Node.Pool.Link("net")
	s.Apply(s.account("disabled: false"))
	if now, _ := s.Node.Pool.Link("net"); now != link {
		t.Error("a change of charging made the account bind again")
	}
	s.Must(remove())
}

func TestAnExportChangesNothingAndAFileMayAddItsService(t *testing.T) {
	s := newShop(t, operator(camara.Fate{}), viaCAMARA)
	s.applyExample()
	exported, err := s.Admin.ExportSetup(t.Context(), auth.CommandLine)
	s.Must(err)
	if applied := s.Apply(string(exported)); len(applied.Changes) != 0 || !strings.Contains(string(exported), "chargeAmount") {
		t.Errorf("applying\n%s\nchanged %+v", exported, applied.Changes)
	}
	s.Apply(`{format: 1, accounts: [{name: south, protocol: ussdc, address: "127.0.0.1:1", login: a, password: b, disabled: true,
		charge_via: later, charge_api: camara}], services: [{name: later, url: "` + s.api.URL + `"}]}`)
}

func TestChargingThroughAServiceWaitsForTheLastNodeOfTheFirstRelease(t *testing.T) {
	s := newShop(t, operator(camara.Fate{}), "disabled: false")
	defer s.FirstReleaseNode()()
	if _, err := s.TryApply(s.account(viaCAMARA)); err == nil || !strings.Contains(err.Error(), "release 1.0") {
		t.Errorf("applying gave %v", err)
	}
}
