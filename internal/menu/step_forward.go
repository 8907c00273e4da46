package menu

import (
	"strings"
)

// Forward hands the rest of the dialogue to an HTTP application written for
// Africa's Talking.
type Forward struct {
	Common
	Service string `json:"service"`
	Path    string `json:"path,omitempty"`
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
	Secret        bool
	Sample        []string
	Failed        *Edge
}

func (s *Forward) compile(c *compiler) Plan {
	c.screen(s.LongDial, 0)
	path := c.path("path", s.Path)
	if !c.node.Fixed {
		c.errorf("path", "write the application's path with no {{ }}")
	}
	c.node.ends, c.node.Acts, c.node.Fixed = true, true, false
	c.program.TakesSecrets = c.program.TakesSecrets || s.Secret
	for i, reply := range s.Sample {
		if !strings.HasPrefix(reply, "CON ") && !strings.HasPrefix(reply, "END ") {
			c.errorf(indexed("sample", i), `start the reply with "CON " or "END "`)
		}
	}
	return &ForwardPlan{
		Service: c.use(UsesService, "service", s.Service),
		Path:    path.Outline(""),
		Secret:  s.Secret,
		Sample:  s.Sample,
		Failed:  c.optionalLink("failed", s.Failed),
	}
}
