package camara

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	phoneNumber = regexp.MustCompile(`^\+[1-9][0-9]{4,14}$`)
	amount      = regexp.MustCompile(`^[0-9]+(\.[0-9]{1,3})?$`)
)

// readPayment reads the body of a new payment, and refuses what the API does not allow.
func readPayment(body io.Reader) (*Payment, error) {
	var request struct {
		AmountTransaction json.RawMessage `json:"amountTransaction"`
	}
	var transaction struct {
		PhoneNumber, ClientCorrelator, ReferenceCode string

		PaymentAmount struct {
			ChargingInformation struct {
				Amount                json.RawMessage
				Currency, Description string
			}
		}
	}
	if json.NewDecoder(body).Decode(&request) != nil || json.Unmarshal(request.AmountTransaction, &transaction) != nil {
		return nil, errors.New("the body must be JSON with an amountTransaction")
	}
	price := transaction.PaymentAmount.ChargingInformation
	switch {
	case !phoneNumber.MatchString(transaction.PhoneNumber):
		return nil, errors.New("phoneNumber must be + and an international number")
	case !amount.Match(price.Amount) || strings.Trim(string(price.Amount), "0.") == "":
		return nil, errors.New("amount must be a number above 0, with at most three decimals")
	case transaction.ReferenceCode == "" || price.Currency == "" || price.Description == "":
		return nil, errors.New("referenceCode, currency and description are required")
	}
	return &Payment{
		MSISDN: transaction.PhoneNumber[1:], Correlator: transaction.ClientCorrelator,
		Amount: string(price.Amount), Currency: price.Currency, Description: price.Description,
		transaction: request.AmountTransaction,
	}, nil
}

type listQuery struct {
	from, until   time.Time
	page, perPage int
}

func readQuery(values url.Values) (listQuery, error) {
	from, badFrom := time.Parse(time.RFC3339, cmp.Or(values.Get("paymentCreationDate.gte"), "2000-01-01T00:00:00Z"))
	until, badUntil := time.Parse(time.RFC3339, cmp.Or(values.Get("paymentCreationDate.lte"), time.Now().Format(time.RFC3339Nano)))
	page, badPage := strconv.ParseUint(cmp.Or(values.Get("page"), "1"), 10, 15)
	perPage, badPerPage := strconv.ParseUint(cmp.Or(values.Get("perPage"), "10"), 10, 15)
	if errors.Join(badFrom, badUntil, badPage, badPerPage) != nil || page == 0 || perPage == 0 {
		return listQuery{}, errors.New("dates must follow RFC 3339, and page and perPage must be from 1 to 32767")
	}
	return listQuery{from, until, int(page), int(perPage)}, nil
}

func (p Payment) view() map[string]any {
	return map[string]any{
		"paymentId":           p.ID,
		"paymentStatus":       p.Status(),
		"paymentCreationDate": p.Created.UTC(),
		"amountTransaction":   p.transaction,
	}
}

func refuse(w http.ResponseWriter, status int, code, message string) {
	send(w, status, map[string]any{"status": status, "code": code, "message": message})
}

func send(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	// A caller that has gone needs no answer.
	_ = json.NewEncoder(w).Encode(body)
}
