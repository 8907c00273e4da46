package main

import (
	"cmp"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
)

func TestSimulateRefusesFlagsThatWouldDoNothing(t *testing.T) {
	for want, c := range map[string]simulateCmd{
		"--refuse-charges needs --protocol ussdc":   {Protocol: "smpp", RefuseCharges: true},
		"--charge-delay needs --protocol ussdc":     {Protocol: "smpp", ChargeDelay: time.Second},
		"--duplicate needs --protocol smpp":         {Protocol: "ussdc", Duplicate: true},
		"--throttle needs --protocol smpp or ussdc": {Protocol: "http", Throttle: 1},
		"--address: an HTTP account's address":      {Protocol: "http", Address: "127.0.0.1:2775"},
		"--language: ":                              {Protocol: "smpp", Language: "swahili"},
		"--imsi and --vlr":                          {Protocol: "smpp", IMSI: "abc"},
		"--msisdn: ":                                {Protocol: "smpp", MSISDN: strings.Repeat("1", 21)},
		"cannot be negative":                        {Protocol: "smpp", Delay: -time.Second},
	} {
		c.MSISDN = cmp.Or(c.MSISDN, "1")
		if err := c.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	overHTTP := simulateCmd{Protocol: "smpp", Login: "app", MSISDN: "1", Camara: "127.0.0.1:0", RefuseCharges: true}
	if err := overHTTP.Validate(); err != nil {
		t.Error(err)
	}
	good := simulateCmd{Protocol: "smpp", Login: "app", MSISDN: "+254700000001", IMSI: "639020000000001", Language: "sw", Duplicate: true}
	if err := good.Validate(); err != nil {
		t.Error(err)
	}
}

func TestSimulatePlaysAChargingAPI(t *testing.T) {
	simulator := testenv.Start(t, testenv.Starhash(t, "simulate", "--address", "127.0.0.1:0", "--camara", "127.0.0.1:0", "--refuse-charges"))
	url := simulator.WaitFor(`charging API at (\S+)`)[1]
	response, err := http.Post(url+"/payments", "application/json", strings.NewReader(`{"amountTransaction": {"phoneNumber": "+254700000001",
		"referenceCode": "1", "paymentAmount": {"chargingInformation": {"amount": 1.50, "currency": "KES", "description": "day"}}}}`))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusForbidden {
		t.Errorf("the status is %d", response.StatusCode)
	}
	simulator.WaitFor("CAMARA payment of KES 1.50 by 254700000001: denied")
}
