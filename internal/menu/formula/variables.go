package formula

// Variables lists every variable that the expression reads, with a default or without.
func (e *Expr) Variables() (names []string) {
	for _, in := range e.inputs {
		if in.function == "" {
			names = append(names, in.name)
		}
	}
	return names
}
