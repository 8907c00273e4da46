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

// codeRules are the rules that every dial of one service code pays: per session, per screen or by time.
type codeRules []billing.Rule

func rulesByCode(rules map[string]billing.Rule) map[string]codeRules {
	byCode := map[string]codeRules{}
	for _, name := range slices.Sorted(maps.Keys(rules)) {
		for _, code := range rules[name].Codes {
			byCode[code] = append(byCode[code], rules[name])
		}
	}
	return byCode
}

// codeRulesOf returns the rules that a session pays. A push pays none.
func codeRulesOf(s *session) codeRules {
	if s.record.Pushed {
		return nil
	}
	return s.config.rulesByCode[s.record.Code]
}

// pricedAtDial returns a rule with the price that it had when the session began.
func pricedAtDial(s *session, rule billing.Rule) billing.Rule {
	rule.Price = rule.PriceFor(s.record.Account, time.UnixMicro(s.dialledAt).In(s.config.Zone))
	return rule
}

// chargeTime records what a finished session costs up to the subscriber's last sign of life, if it showed a menu.
func (rules codeRules) chargeTime(s *session) {
	r := s.record
	if r.Test || r.MenuScreens < 1 || r.MSISDN == "" {
		return
	}
	for _, rule := range rules {
		if rule.Per == billing.PerSeconds && !rule.Exempts(r.MSISDN) {
			s.engine.charger.RecordTime(pricedAtDial(s, rule), r.origin(), s.config.Zone, r.Attended)
		}
	}
}

// menuScreen is a menu's screen, which is shown once the code's rules for it are paid.
type menuScreen struct {
	session *session
	kind    ussd.ReplyKind
	screen  dialog.Screen
}

// show takes the code's charges, and then shows the screen. Three screens are free: an apology
// for a fault, the one for the time limit, and a notice that is repeated with no key press.
func (m menuScreen) show() {
	if m.session.record.Outcome != "" || m.screen.Repeated {
		m.showAfter(nil)
	} else {
		m.showAfter(codeRulesOf(m.session))
	}
}

func (m menuScreen) showAfter(rules codeRules) {
	first := m.session.record.Screens == 0
	for i := range rules {
		if rules[i].Per == billing.PerScreen || rules[i].Per == billing.PerSession && first {
			m.pay(pricedAtDial(m.session, rules[i]), rules[i+1:])
			return
		}
	}
	m.session.show(m.kind, m.screen)
}

func (m menuScreen) pay(rule billing.Rule, rest codeRules) {
	s := m.session
	pay(s, rule, billing.Purchase{}, func(result paymentResult) {
		if result.receipt != nil {
			s.purchases().unshown = append(s.purchases().unshown, result.receipt)
		}
		switch {
		case s.state.over():
		case result.passed:
			m.showAfter(rest)
		case m.kind == ussd.End && s.record.Screens > 0:
			// The session is over either way, and its last screen may be the receipt of a purchase.
			s.show(m.kind, m.screen)
		default:
			s.purchases().abandon("the screen was not shown, because the rule " + rule.Name + " was not paid")
			words := unpaidScreen
			if result.capped {
				words = cappedScreen
			}
			s.refuse(words, "the rule "+rule.Name+" of the service code was not paid")
		}
	})
}
