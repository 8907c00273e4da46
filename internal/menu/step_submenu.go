package menu

// SubmenuType describes Submenu.
var SubmenuType = &StepType{
	Type:       "submenu",
	Name:       "Run another menu",
	Help:       "And comes back afterwards.",
	Icon:       "M5 4h8v5H5zM12 15h8v5h-8zM8 9v8.5h4",
	ReportName: "Run menu",
	New:        func() Body { return new(Submenu) },
	Keys: []Key{
		{
			Path: "menu", Kind: KindMenu, Start: "", Subject: true,
			Label: "Menu", Help: "It must be published. It shares this menu's variables.",
		},
		nextKey("When it returns"),
	},
}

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
	c.node.ends = true
	c.node.leaves = true
	c.node.Acts = true
	if s.Menu != "" && s.Menu == c.doc.Name {
		c.errorf("menu", "a menu cannot be its own submenu; link to the step instead")
	}
	c.node.Submenu = &SubmenuPlan{Menu: c.use(UsesMenu, "menu", s.Menu), Next: c.link("next", s.Next)}
	return c.node.Submenu
}

// ReturnType describes Return.
var ReturnType = &StepType{
	Type: "return",
	Name: "Return",
	Help: "To the menu that ran this one.",
	Icon: "M9 5 4 10l5 5M4 10h11a5 5 0 0 1 0 10h-3",
	New:  func() Body { return new(Return) },
	Keys: []Key{
		screenKey("Shown only if this menu was dialled directly."),
	},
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
	c.node.Returns = true
	return &ReturnPlan{Text: c.optionalPhrase("text", s.Text)}
}
