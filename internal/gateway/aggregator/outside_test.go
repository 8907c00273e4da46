package aggregator_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
)

func TestOurRepliesAgreeWithOtherPeoplesLibraries(t *testing.T) {
	s := newShop(t, "name: sdk", "name: africasTalking", "name: hubtel, dialect: hubtel", "name: nalo, dialect: nalo", "name: arkesel, dialect: arkesel")
	requests := map[string][]string{}
	typed := []string{"*123#", "1", `A&"B"`}
	for i, joined := range []string{"", "1", `1*A&"B"`} {
		requests["sdk"] = append(requests["sdk"], talking(1, joined).body)
		requests["africasTalking"] = append(requests["africasTalking"], talking(1, joined).body)
		requests["arkesel"] = append(requests["arkesel"], arkesel(1, typed[i]).body)
		requests["hubtel"] = append(requests["hubtel"], fmt.Sprintf(
			`{"Type":%q,"SessionId":"a1","Mobile":"233200000001","ServiceCode":"123","Message":%q,"Operator":"mtn","Sequence":%d}`,
			[]string{"Initiation", "Response", "Response"}[i], typed[i], i+1))
		requests["nalo"] = append(requests["nalo"], fmt.Sprintf(
			`{"USERID":"acct","MSISDN":"233200000001","USERDATA":%q,"MSGTYPE":%t,"NETWORK":"MTN","SESSIONID":"91"}`, typed[i], i == 0))
	}
	given, err := json.Marshal(requests)
	s.Must(err)
	result := testenv.Run(t, testenv.Node(t, "testdata/peers.js", string(given)))
	var theirs map[string][3]struct {
		Status     int
		Type, Body string
	}
	if err := json.Unmarshal([]byte(result.Stdout), &theirs); err != nil || len(theirs) != len(requests) {
		t.Fatalf("%v: %+v", err, result)
	}
	for peer, bodies := range requests {
		for i, body := range bodies {
			want := theirs[peer][i]
			if !strings.HasPrefix(body, "{") {
				got := s.expect(peer, post(form, body), want.Body)
				if peer == "sdk" {
					equal(t, fmt.Sprint(got.status, got.header.Get("Content-Type")), fmt.Sprint(want.Status, want.Type+"; charset=utf-8"))
				}
				continue
			}
			// Ours has more: the fields that Hubtel's newer API asks for.
			got := decode(t, s.send(peer, postJSON(body)).body)
			for key, value := range decode(t, want.Body) {
				// ussd-builder adds a + to the number that it was sent. The vendors' samples echo it as it came.
				if strings.EqualFold(key, "msisdn") {
					value = strings.TrimPrefix(value.(string), "+")
				}
				if got[key] != value {
					t.Errorf("%s, request %d: our %s is %#v, and theirs %#v", peer, i, key, got[key], value)
				}
			}
		}
	}
}
