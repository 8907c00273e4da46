package carrier

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/ussd"
)

// described is a compiled Request.
type described struct {
	service *backend.Client
	// via is the name of the service.
	via  string
	plan *menu.RequestPlan

	// aboutSubscriber may be nil.
	paid, refused, aboutSubscriber *formula.Expr
	detail                         *formula.Template
}

// values are what a Request's templates and conditions read.
type values map[string]any

// Lookup implements formula.Scope.
func (v values) Lookup(name string) (any, bool) { return v[name], false }

// Price implements formula.Scope.
func (values) Price(string) (formula.Price, bool) { return formula.Price{}, false }

func (values) Meter() *formula.Meter { return nil }

func (values) Dialogue() formula.Dialogue { return nil }

func valuesOf(c billing.Charge) values {
	return values{
		"id": c.ID.String(), "msisdn": c.MSISDN, "session": c.Session.String(),
		"amount": json.Number(c.Price.Decimal()), "amount_text": c.Price.Decimal(),
		"minor": json.Number(strconv.FormatInt(c.Price.Minor, 10)), "currency": c.Price.Currency,
		"rule": c.Rule, "source": c.Source, "account": c.Account, "code": c.Code, "menu": c.Menu,
		"item": c.Item, "quantity": json.Number(strconv.Itoa(max(c.Quantity, 1))),
		"now": formula.Now(c.Time.UTC()),
	}
}

func answerValues(status int, body any) values {
	return values{"status": json.Number(strconv.Itoa(status)), "reply": body}
}

var (
	sampleCharge = billing.Charge{
		Origin: billing.Origin{MSISDN: "254700000001", Account: "north", Code: "*123#", Menu: "bundles"},
		Time:   time.Date(2027, 1, 31, 12, 0, 0, 0, time.UTC),
		Rule:   "daily", Source: "DAILY", Price: billing.Money{Minor: 150, Decimals: 2, Currency: "KES"},
	}
	chargeNames = slices.Sorted(maps.Keys(valuesOf(sampleCharge)))
	answerNames = slices.Sorted(maps.Keys(answerValues(0, nil)))
)

func (d *described) pay(ctx context.Context, charge billing.Charge) ussd.ChargeAnswer {
	call, err := dialog.NewCall(d.via, d.plan, valuesOf(charge), d.service)
	if err != nil {
		return notSent(errors.New(recordable(err.Error())))
	}
	call.Changes = true
	// The path may hold the subscriber's number, which the ledger's words must not.
	call.PublicPath = d.plan.Path.Outline("*")
	r := exchange(ctx, d.service, call)
	if errors.Is(r.err, backend.ErrNotSent) {
		return notSent(r.err)
	}
	return d.judge(r)
}

// judge applies the conditions to an answer that can prove something.
func (d *described) judge(r reply) ussd.ChargeAnswer {
	answer := ussd.ChargeAnswer{Code: uint32(r.status), Words: fmt.Sprint("the service answered ", r.status)}
	if r.err != nil {
		answer.Words = r.err.Error()
	}
	scope := answerValues(r.status, r.body)
	// What cannot be filled in is left out.
	detail, _ := d.detail.Render(scope, nil)
	if words := recordable(detail.Text); words != "" && r.status != 0 {
		answer.Words += ": " + words
	}
	paid, refused := holds(d.paid, scope), holds(d.refused, scope)
	// SOAP sends its refusals as a 500, or else as a 200. They count only if the condition rests on what the body says.
	soapStatus := r.status == http.StatusInternalServerError || r.status/100 == 2
	soapFault := soapStatus && r.body != nil &&
		!holds(d.refused, answerValues(r.status, nil)) && !holds(d.refused, answerValues(r.status, map[string]any{}))
	turnedDown := r.status/100 == 4 && r.status != http.StatusRequestTimeout
	switch {
	case paid && refused:
		answer.Words += "; both paid and refused hold"
	case paid && r.err == nil:
		answer.Verdict = ussd.ChargeConfirmed
	case refused && (r.err == nil || turnedDown || soapFault):
		answer.Verdict = ussd.ChargeRefused
		answer.AboutSubscriber = d.aboutSubscriber != nil && holds(d.aboutSubscriber, scope)
	case r.err == nil:
		answer.Words += "; neither paid nor refused holds"
	}
	return answer
}

// follow has nobody to ask.
func (*described) follow(_ context.Context, _ billing.Charge, answer ussd.ChargeAnswer) ussd.ChargeAnswer {
	return answer
}

// holds reports whether a condition is true. One that reads what the reply lacks is not,
// and neither is one that gives a text or a number: "FAILED" would pass for yes.
func holds(condition *formula.Expr, scope values) bool {
	value, _, err := condition.Eval(scope)
	return err == nil && value == true
}
