package menu

import (
	"strings"
)

// ForwardType describes Forward.
var ForwardType = &StepType{
	Type:       "forward",
	Name:       "Hand over",
	Help:       "To an Africa's Talking application.",
	Icon:       "M21 3 3 10l7 4 4 7zM10 14 21 3",
	ReportName: "Hand over to",
	Effect:     EffectCall,
	New:        func() Body { return new(Forward) },
	Keys: []Key{
		serviceKey,
		{Path: "path", Kind: KindLine, Beside: true, Label: "Path", Help: "Added to its address."},
		{Path: "secret", Kind: KindFlag, Label: "Keep it secret", Help: "Choose this if the application asks for a PIN."},
		{Path: "sample", Kind: KindData, Words: "the example reply"},
		{Path: "failed", Kind: KindExit, Way: "Hand-over failed", Label: "If it fails", Empty: saySorry},
		{
			Path: "on_end", Kind: KindLine, Advanced: true, Words: "the path for the end of the session",
			Label: "Report the session's end to", Help: "A path such as /events. Leave it empty to send nothing.",
		},
		longDialKey,
	},
}

// Forward hands the rest of the dialogue to an HTTP application written for
// Africa's Talking.
type Forward struct {
	Common
	Service string `json:"service"`
	Path    string `json:"path,omitempty"`
	// OnEnd is the path at which the application is told that the session has ended.
	OnEnd string `json:"on_end,omitempty"`
	// Secret keeps the application's screens and their answers out of records.
	Secret bool `json:"secret,omitempty"`
	// Sample stands in for the application's replies, in turn, in previews and tests.
	Sample   []string `json:"sample,omitempty"`
	LongDial *bool    `json:"long_dial,omitempty"`
	Failed   string   `json:"failed,omitempty"`
}

// ForwardPlan is a compiled Forward. Failed is nil if the author left it out.
type ForwardPlan struct {
	Service, Path string
	// OnEnd is empty if the application is not told of the end.
	OnEnd  string
	Secret bool
	Sample []string
	Failed *Edge
}

func (s *Forward) compile(c *compiler) Plan {
	c.screen(s.LongDial, 0)
	path := c.path("path", s.Path)
	if !c.node.Fixed {
		c.errorf("path", "write the application's path with no {{ }}")
	}
	onEnd := c.path("on_end", s.OnEnd)
	if len(onEnd.Exprs()) > 0 {
		c.errorf("on_end", "write the application's path with no {{ }}")
	}
	c.node.ends = true
	c.node.Acts = true
	c.node.Fixed = false
	c.program.TakesSecrets = c.program.TakesSecrets || s.Secret
	for i, reply := range s.Sample {
		if !strings.HasPrefix(reply, "CON ") && !strings.HasPrefix(reply, "END ") {
			c.errorf(indexed("sample", i), `start the reply with "CON " or "END "`)
		}
	}
	return &ForwardPlan{
		Service: c.use(UsesService, "service", s.Service),
		Path:    path.Outline(""),
		OnEnd:   onEnd.Outline(""),
		Secret:  s.Secret,
		Sample:  s.Sample,
		Failed:  c.optionalLink("failed", s.Failed),
	}
}
