package menu

import "time"

// Notice shows a text, and goes on when the handset has taken it.
type Notice struct {
	Common
	Text     Text   `json:"text,omitempty"`
	LongDial *bool  `json:"long_dial,omitempty"`
	Next     string `json:"next,omitempty"`
}

// NoticePlan is a compiled Notice.
type NoticePlan struct {
	Text Phrase
	Next *Edge
}

func (s *Notice) compile(c *compiler) Plan {
	c.screen(s.LongDial, 5*time.Second)
	text := c.phrase("text", s.Text)
	return &NoticePlan{Text: text, Next: c.answer("next", s.Next, text)}
}
