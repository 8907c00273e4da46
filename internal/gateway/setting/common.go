package setting

import (
	"errors"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// Common lists the settings that every protocol has, since the engine and the store read them.
var Common = []Setting{IdleTimeout, ReplyTimeout, Phase1Refusal, Country, NetworkCode}

// The members of Common, for a protocol that lists them among its own.
var (
	IdleTimeout = Setting{Key: "idle_timeout", Label: "Subscriber time-out", Kind: Duration, Default: "60s", Min: Shortest, Max: int64(30 * time.Minute),
		Help: "How long a subscriber has to answer a screen."}
	ReplyTimeout = Setting{Key: "reply_timeout", Label: "Reply deadline", Kind: Duration, Default: "30s", Min: Shortest, Max: int64(10 * time.Minute), Advanced: true,
		Help: "How long the gateway waits for our next screen. A screen that cannot leave by then is dropped."}
	Phase1Refusal = Setting{Key: "phase1_refusal", Label: "Phase 1 refusal", Kind: Text, Default: "Sorry, this service needs a newer phone.", Max: 160, Rule: checkPhase1, Advanced: true,
		Help: "Shown to a Phase 1 handset whose dial string reaches no last screen."}
	Country = Setting{Key: "country", Label: "Country", Kind: Text, Max: 64, Rule: checkCountry, Advanced: true,
		Help: "Two letters, such as KE, by which the gateway's local numbers are made international. Leave it empty to use the installation's."}
	NetworkCode = Setting{Key: "network_code", Label: "Network code", Kind: Text, Max: 6, Rule: checkNetworkCode, Advanced: true,
		Help: "The network's MCC and MNC, such as 63902, for services that ask for it."}
)

// Shortest is the least value of a timer.
const Shortest = int64(10 * time.Millisecond)

// Alphabets names the narrow alphabets as settings do.
var Alphabets = map[string]ussd.Alphabet{"latin1": ussd.Latin1, "gsm": ussd.GSM, "ascii": ussd.ASCII}

// Profile gives the engine's view of an account's common settings.
func (v Values) Profile(account string) ussd.Profile {
	return ussd.Profile{
		Account:       account,
		IdleTimeout:   v.Duration("idle_timeout"),
		ReplyTimeout:  v.Duration("reply_timeout"),
		Phase1Refusal: v["phase1_refusal"],
		NetworkCode:   v["network_code"],
	}
}

// CheckPrintable checks text that goes in a protocol's ASCII field.
func CheckPrintable(text string) error {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return errors.New("must hold only unaccented letters, digits and punctuation")
	}
	return nil
}

// checkPhase1 refuses text that would reach the handset as question marks.
func checkPhase1(text string) error {
	if shown := (ussd.Limits{Alphabet: ussd.ASCII}).Prepare(text); strings.Count(shown, "?") > strings.Count(text, "?") {
		return errors.New("must be in Latin letters, since a Phase 1 handset shows no others")
	}
	return nil
}

func checkCountry(country string) error {
	if !msisdn.KnownCountry(country) {
		return errors.New("must be a country's two letters, such as KE")
	}
	return nil
}

func checkNetworkCode(code string) error {
	if len(code) < 5 || !ussd.IsDigits(code) {
		return errors.New("must be five or six digits")
	}
	return nil
}
