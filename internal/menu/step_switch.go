package menu

import (
	"strings"

	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/ussd"
)

// SwitchType describes Switch.
var SwitchType = &StepType{
	Type:       "switch",
	Name:       "Switch code",
	Help:       "Moves to another service code.",
	Icon:       "M10 4 8 20M16 4l-2 16M5 9h15M4 15h15",
	ReportName: "Switch to",
	Effect:     EffectCall,
	New:        func() Body { return new(Switch) },
	Keys: []Key{
		{Path: "code", Kind: KindLine, Start: "", Subject: true, Label: "Service code", Help: "Such as *456#."},
		{Path: "failed", Kind: KindExit, Way: "Switch failed", Label: "If it fails", Empty: saySorry},
		{
			Path: "pass", Kind: KindTemplate, Advanced: true,
			Label: "Text to hand over", Help: "For that service. Subscribers do not see it.",
		},
		{
			Path: "local", Kind: KindFlag, Advanced: true,
			Label: "Switch at our own gateway", Help: "Rather than at its central office.",
		},
	},
}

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
	c.node.Switches = true
	dial, err := ussd.ParseDial(s.Code)
	if err != nil || !ussd.IsDigits(strings.Join(dial.Parts, "")) {
		c.errorf("code", `write a service code in quotes, such as "*456#"`)
	}
	return &SwitchPlan{Code: dial.String(), Pass: c.template("pass", s.Pass), Local: s.Local, Failed: c.optionalLink("failed", s.Failed)}
}
