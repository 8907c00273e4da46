package menu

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
