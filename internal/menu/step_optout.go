package menu

// OptOutType describes OptOut.
var OptOutType = &StepType{
	Type: "opt-out",
	Name: "Opt out",
	Help: "Stops pushes to this subscriber.",
	Icon: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M6 6l12 12",
	Note: "From here on, this subscriber gets no more pushes. Say so on the next screen.",
	New:  func() Body { return new(OptOut) },
	Keys: []Key{
		nextKey("Then"),
	},
}

// OptOut adds the subscriber to the list of those who get no pushes.
type OptOut struct {
	Common
	Next string `json:"next,omitempty"`
}

// OptOutPlan is a compiled OptOut.
type OptOutPlan struct{ Next *Edge }

func (s *OptOut) compile(c *compiler) Plan { return &OptOutPlan{Next: c.link("next", s.Next)} }
