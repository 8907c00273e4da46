package menu

// EndType describes End.
var EndType = &StepType{
	Type:        "end",
	Name:        "Last screen",
	Help:        "A message that ends the session.",
	Icon:        "M6 21V4h12l-3 4 3 4H6",
	OutlineName: "Empty last screen",
	New:         func() Body { return new(End) },
	Keys: []Key{
		screenKey("The session ends with this message."),
	},
}

// End shows the last screen.
type End struct {
	Common
	Text Text `json:"text,omitempty"`
}

// EndPlan is a compiled End.
type EndPlan struct{ Text Phrase }

func (s *End) compile(c *compiler) Plan {
	c.node.ends = true
	return &EndPlan{Text: c.phrase("text", s.Text)}
}
