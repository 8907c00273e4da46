package carrier

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/ussd"
)

// camara is CAMARA's Carrier Billing API, with payments in one step.
type camara struct{ service *backend.Client }

var (
	internationalNumber = regexp.MustCompile(`^[1-9][0-9]{4,14}$`)
	errLocalNumber      = errors.New("the subscriber's number is not in international form; set the account's country")
)

// subscriberCodes are the refusals that say nothing about whether charging works.
var subscriberCodes = []string{
	"CARRIER_BILLING.PAYMENT_DENIED", "CARRIER_BILLING.USER_AMOUNT_THRESHOLD_OVERPASSED", "IDENTIFIER_NOT_FOUND", "SERVICE_NOT_APPLICABLE",
}

func (c camara) pay(ctx context.Context, charge billing.Charge) ussd.ChargeAnswer {
	if !internationalNumber.MatchString(charge.MSISDN) {
		return notSent(errLocalNumber)
	}
	body, err := json.Marshal(newPayment(charge))
	if err != nil {
		return notSent(err)
	}
	r := exchange(ctx, c.service, &dialog.Call{
		Method: http.MethodPost, Path: "/payments", PublicPath: "/payments", Changes: true,
		Body: body, ContentType: "application/json",
	})
	switch {
	case errors.Is(r.err, backend.ErrNotSent):
		return notSent(r.err)
	case r.err == nil:
		answer := verdictOf(r.body, charge)
		answer.Code = uint32(r.status)
		return answer
	}
	return failureOf(r)
}

func newPayment(charge billing.Charge) map[string]any {
	return map[string]any{"amountTransaction": map[string]any{
		"phoneNumber":      "+" + charge.MSISDN,
		"clientCorrelator": charge.ID,
		"referenceCode":    charge.ID,
		"paymentAmount": map[string]any{"chargingInformation": map[string]any{
			"amount":      json.Number(charge.Price.Decimal()),
			"currency":    charge.Price.Currency,
			"description": charge.Rule,
			// The subscriber pays the price that was shown, and no tax on top of it.
			"isTaxIncluded": true,
		}},
	}}
}

// failureOf judges an answer to a new payment that is not a success.
func failureOf(r reply) ussd.ChargeAnswer {
	code, message := field(r.body, "code"), field(r.body, "message")
	answer := ussd.ChargeAnswer{Code: uint32(r.status), Words: r.err.Error()}
	if code != "" {
		answer.Words += ": " + recordable(code+" "+message)
	}
	// Something between us and the operator may have sent the request twice, and the first may have been paid.
	repeat := r.status == http.StatusConflict || strings.Contains(strings.ToLower(message), "clientcorrelator")
	switch {
	case r.status/100 != 4 || r.status == http.StatusRequestTimeout || repeat:
	case code != "" || r.status == http.StatusUnauthorized || r.status == http.StatusTooManyRequests:
		answer.Verdict = ussd.ChargeRefused
		answer.AboutSubscriber = slices.Contains(subscriberCodes, code)
	}
	return answer
}

// verdictOf reads a payment as the operator reports it.
func verdictOf(payment any, charge billing.Charge) ussd.ChargeAnswer {
	id, status := field(payment, "paymentId"), field(payment, "paymentStatus")
	answer := ussd.ChargeAnswer{Words: fmt.Sprintf("the operator's payment %s is %s", clip(id), recordable(status))}
	if len(id) <= maxWords {
		answer.Reference = id
	}
	ours := chargeIDOf(payment)
	price := at(payment, "amountTransaction", "paymentAmount", "chargingInformation")
	switch {
	case status == "":
		answer.Words = "the service's answer has no paymentStatus"
	case ours != "" && !strings.EqualFold(ours, charge.ID.String()):
		return ussd.ChargeAnswer{Words: "the service answered with another charge's payment"}
	case status == "succeeded" && !isPrice(price, charge.Price):
		answer.Words += ", but for " + recordable(field(price, "currency")+" "+field(price, "amount"))
	case status == "succeeded":
		answer.Verdict = ussd.ChargeConfirmed
	case status == "denied" || status == "cancelled":
		answer.Verdict = ussd.ChargeRefused
		answer.AboutSubscriber = true
	}
	return answer
}

// chargeIDOf returns the id that we gave a payment. An operator need not keep the correlator.
func chargeIDOf(payment any) string {
	if id := field(payment, "amountTransaction", "clientCorrelator"); id != "" {
		return id
	}
	return field(payment, "amountTransaction", "referenceCode")
}

// isPrice reports whether what the operator repeats of a price agrees with ours, to the API's three decimals.
func isPrice(reported any, price billing.Money) bool {
	amount, currency := field(reported, "amount"), field(reported, "currency")
	if currency != "" && !strings.EqualFold(currency, price.Currency) {
		return false
	}
	if amount == "" {
		return true
	}
	theirs, isNumber := new(big.Rat).SetString(amount)
	return isNumber && theirs.FloatString(3) == big.NewRat(price.Thousandths(), 1000).FloatString(3)
}

// at picks a value out of a reply, or nil.
func at(value any, path ...string) any {
	for _, key := range path {
		fields, _ := value.(map[string]any)
		value = fields[key]
	}
	return value
}

func field(value any, path ...string) string { return formula.Text(at(value, path...)) }
