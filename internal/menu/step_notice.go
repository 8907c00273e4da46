package menu

import "time"

// NoticeType describes Notice.
var NoticeType = &StepType{
	Type:        "notice",
	Name:        "Notice",
	Help:        "A message, and then goes on.",
	Icon:        "M4 5h16v11H10l-4 4v-4H4z",
	OutlineName: "Empty notice",
	New:         func() Body { return new(Notice) },
	Keys: []Key{
		screenKey(""),
		nextKey("Then"),
		longDialKey,
	},
}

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
	c.node.passive = true
	text := c.phrase("text", s.Text)
	return &NoticePlan{Text: text, Next: c.answer("next", s.Next, text)}
}
