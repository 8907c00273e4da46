package api_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

func TestAProgramManagesAnHTTPAccount(t *testing.T) {
	const secret = "the-secret-of-this-test"
	s := site.New(t)
	p := newProgram(s, auth.Operator)
	p.call(http.MethodPut, "/accounts/kenya", `{"protocol": "http", "password": "`+secret+`"}`, http.StatusCreated)
	p.call(http.MethodPost, "/accounts/kenya/address", "", http.StatusOK, s.URL+"/ussd/kenya/"+secret)
	newProgram(s, auth.Finance).call(http.MethodPost, "/accounts/kenya/address", "", http.StatusForbidden)
	p.call(http.MethodPost, "/accounts/ghana/address", "", http.StatusNotFound)

	for _, overlap := range []string{"", "soon", "-1h", "721h"} {
		p.call(http.MethodPost, "/accounts/kenya/secret", `{"overlap": "`+overlap+`"}`, http.StatusUnprocessableEntity, "overlap")
	}
	if body := p.call(http.MethodPost, "/accounts/kenya/secret", `{"overlap": "1h"}`, http.StatusOK, "previous_until"); strings.Contains(body, secret) {
		t.Errorf("the secret has not changed: %s", body)
	}
	p.call(http.MethodDelete, "/accounts/kenya/previous-secret", "", http.StatusNoContent)
	if body := p.call(http.MethodPost, "/accounts/kenya/address", "", http.StatusOK); strings.Contains(body, "previous_until") {
		t.Errorf("the old secret still works: %s", body)
	}

	const dial = "sessionId=ATUid_1f&serviceCode=*384*7#&phoneNumber=%2B254700000001&networkCode=63902&text="
	p.call(http.MethodPost, "/accounts/kenya/trial", `{"request": "`+dial+`"}`, http.StatusOK, `"*384*7#"`, "254700000001", "CON ")
	const hubtel = `{\"Type\":\"Initiation\",\"SessionId\":\"a1\",\"Mobile\":\"233200000001\",\"Message\":\"*713#\"}`
	p.call(http.MethodPost, "/accounts/kenya/trial", `{"request": "`+hubtel+`"}`, http.StatusOK, "problem", `"hubtel"`)
}
