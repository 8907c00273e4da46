package menu

// Submenu runs another menu, with the same variables, until that menu returns.
type Submenu struct {
	Common
	Menu string `json:"menu"`
	Next string `json:"next,omitempty"`
}

// SubmenuPlan is a compiled Submenu.
type SubmenuPlan struct {
	Menu string
	Next *Edge
}

func (s *Submenu) compile(c *compiler) Plan {
	c.node.ends, c.node.leaves, c.node.Acts = true, true, true
	if s.Menu != "" && s.Menu == c.doc.Name {
		c.errorf("menu", "a menu cannot be its own submenu; link to the step instead")
	}
	return &SubmenuPlan{Menu: c.use(UsesMenu, "menu", s.Menu), Next: c.link("next", s.Next)}
}

// Return goes back to the menu that called this one.
type Return struct {
	Common
	// Text is the last screen when no menu called this one.
	Text Text `json:"text,omitempty"`
}

// ReturnPlan is a compiled Return.
type ReturnPlan struct{ Text Phrase }

func (s *Return) compile(c *compiler) Plan {
	c.node.ends, c.node.leaves = true, true
	return &ReturnPlan{Text: c.optionalPhrase("text", s.Text)}
}
