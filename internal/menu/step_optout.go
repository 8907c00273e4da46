package menu

// OptOut adds the subscriber to the list of those who get no pushes.
type OptOut struct {
	Common
	Next string `json:"next,omitempty"`
}

// OptOutPlan is a compiled OptOut.
type OptOutPlan struct{ Next *Edge }

func (s *OptOut) compile(c *compiler) Plan { return &OptOutPlan{Next: c.link("next", s.Next)} }
