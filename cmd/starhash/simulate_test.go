package main

import (
	"cmp"
	"strings"
	"testing"
	"time"
)

func TestSimulateRefusesFlagsThatWouldDoNothing(t *testing.T) {
	for want, c := range map[string]simulateCmd{
		"--refuse-charges needs --protocol ussdc": {Protocol: "smpp", RefuseCharges: true},
		"--charge-delay needs --protocol ussdc":   {Protocol: "smpp", ChargeDelay: time.Second},
		"--duplicate needs --protocol smpp":       {Protocol: "ussdc", Duplicate: true},
		"--language: ":                            {Protocol: "smpp", Language: "swahili"},
		"--imsi and --vlr":                        {Protocol: "smpp", IMSI: "abc"},
		"--msisdn: ":                              {Protocol: "smpp", MSISDN: strings.Repeat("1", 21)},
		"cannot be negative":                      {Protocol: "smpp", Delay: -time.Second},
	} {
		c.MSISDN = cmp.Or(c.MSISDN, "1")
		if err := c.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	good := simulateCmd{Protocol: "smpp", Login: "app", MSISDN: "+254700000001", IMSI: "639020000000001", Language: "sw", Duplicate: true}
	if err := good.Validate(); err != nil {
		t.Error(err)
	}
}
