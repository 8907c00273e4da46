package menu

import (
	"strings"

	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/ussd"
)

// Switch hands the subscriber to another service code.
type Switch struct {
	Common
	Code string `json:"code"`
	// Pass is handed to that service. Subscribers do not see it.
	Pass string `json:"pass,omitempty"`
	// Local asks the gateway that we are bound to, not its central office, to switch.
	Local  bool   `json:"local,omitempty"`
	Failed string `json:"failed,omitempty"`
}

// SwitchPlan is a compiled Switch. Failed is nil if the author left it out.
type SwitchPlan struct {
	Code   string
	Pass   *formula.Template
	Local  bool
	Failed *Edge
}

func (s *Switch) compile(c *compiler) Plan {
	c.node.ends = true
	dial, err := ussd.ParseDial(s.Code)
	if err != nil || !ussd.IsDigits(strings.Join(dial.Parts, "")) {
		c.errorf("code", `write a service code in quotes, such as "*456#"`)
	}
	return &SwitchPlan{Code: dial.String(), Pass: c.template("pass", s.Pass), Local: s.Local, Failed: c.optionalLink("failed", s.Failed)}
}
