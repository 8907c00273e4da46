package xmldata

import "iter"

// Texts yields, in the document's order, each attribute and each element without children that is below this one.
// A path is their local names with dots between them. Unlike Value, it leaves all text as it is written.
func (e *Element) Texts() iter.Seq2[string, string] {
	return func(yield func(path, text string) bool) { e.yieldTexts("", yield) }
}

func (e *Element) yieldTexts(prefix string, yield func(path, text string) bool) (more bool) {
	for _, attribute := range e.attributes {
		if !yield(prefix+attribute.Name.Local, attribute.Value) {
			return false
		}
	}
	for _, child := range e.children {
		if len(child.children) == 0 && !yield(prefix+child.Name, child.content()) {
			return false
		}
		if !child.yieldTexts(prefix+child.Name+".", yield) {
			return false
		}
	}
	return true
}
