package engine

import (
	"maps"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	unpaidScreen = "Sorry, we could not take the payment for this service."
	cappedScreen = "You have reached today's spending limit for this service."
)

// tollsOf lists the tolls, which are the rules that apply to a service code, by code.
func tollsOf(rules map[string]billing.Rule) map[string][]billing.Rule {
	tolls := map[string][]billing.Rule{}
	for _, name := range slices.Sorted(maps.Keys(rules)) {
		for _, code := range rules[name].Codes {
			tolls[code] = append(tolls[code], rules[name])
		}
	}
	return tolls
}

func (s *session) hasTolls() bool {
	return !s.record.Pushed && len(s.config.tolls[s.record.Code]) > 0
}

// showForToll shows a menu's screen once the code's tolls for it are paid. Nobody
// pays for a push, for a notice that comes round again with no key press, or for the
// screen that reports a fault or the time limit.
func (s *session) showForToll(kind ussd.ReplyKind, screen dialog.Screen) {
	if s.record.Pushed || s.record.Outcome != "" || screen.Repeated {
		s.show(kind, screen)
		return
	}
	s.payTolls(s.config.tolls[s.record.Code], kind, screen)
}

func (s *session) payTolls(rules []billing.Rule, kind ussd.ReplyKind, screen dialog.Screen) {
	for i := range rules {
		if per := rules[i].Per; per != billing.PerScreen && (per != billing.PerSession || s.record.Screens > 0) {
			continue
		}
		s.payToll(rules[i], rules[i+1:], kind, screen)
		return
	}
	s.show(kind, screen)
}

func (s *session) payToll(rule billing.Rule, rest []billing.Rule, kind ussd.ReplyKind, screen dialog.Screen) {
	rule.Price = s.tollPrice(rule)
	s.pay(rule, func(p payment) {
		if p.receipt != nil {
			s.purchases().unshown = append(s.purchases().unshown, p.receipt)
		}
		switch {
		case s.over:
		case p.passed:
			s.payTolls(rest, kind, screen)
		case kind == ussd.End && s.record.Screens > 0:
			// The session is over either way, and its last screen may be the receipt of a purchase.
			s.show(kind, screen)
		default:
			s.purchases().abandon("the screen was not shown, because the rule " + rule.Name + " was not paid")
			words := unpaidScreen
			if p.capped {
				words = cappedScreen
			}
			s.refuse(words, "the rule "+rule.Name+" of the service code was not paid")
		}
	})
}

// tollPrice is the price when the session began.
func (s *session) tollPrice(rule billing.Rule) billing.Money {
	return rule.PriceFor(s.record.Account, s.started().In(s.config.Zone))
}

// attend notes a sign of life from the subscriber.
func (s *session) attend(now time.Time) { s.record.Attended = now.Sub(StartOf(s.record.ID)) }

// chargeTime records what a finished session costs up to the subscriber's last sign of life, if it showed a menu.
func (s *session) chargeTime() {
	r := s.record
	if r.Test || r.Pushed || r.MenuScreens < 1 || r.MSISDN == "" {
		return
	}
	for _, rule := range s.config.tolls[r.Code] {
		if rule.Per == billing.PerSeconds && !rule.Exempts(r.MSISDN) {
			rule.Price = s.tollPrice(rule)
			s.engine.till.RecordTime(rule, s.origin(), s.config.Zone, r.Attended)
		}
	}
}
