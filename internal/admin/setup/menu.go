package setup

import (
	"encoding/json"
	"path/filepath"
	"strconv"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
)

// Menu is an entry of a file's menus: the path of a menu file, or the menu itself.
type Menu struct {
	Document *menu.Document
	// Path is the file to which the lines of the document's problems belong.
	Path string

	node *yamlfile.Node
}

// UnmarshalNode implements yamlfile.Unmarshaler.
func (m *Menu) UnmarshalNode(_ *yamlfile.Decoder, n *yamlfile.Node) { m.node = n }

// MarshalJSON writes the menu itself.
func (m Menu) MarshalJSON() ([]byte, error) { return json.Marshal(m.Document) }

func (f *File) readMenu(index int, dir string) (mistakes Mistakes) {
	m := &f.Menus[index]
	var problems menu.Problems
	switch {
	case m.node == nil:
		return Mistakes{f.At("write the path of a menu file here", "menus", strconv.Itoa(index))}
	case m.node.Kind == yamlfile.Scalar:
		m.Path = filepath.FromSlash(m.node.Text)
		if !filepath.IsAbs(m.Path) {
			m.Path = filepath.Join(dir, m.Path)
		}
		data, err := yamlfile.ReadFile(m.Path)
		if err != nil {
			return Mistakes{f.At(err.Error(), "menus", strconv.Itoa(index))}
		}
		m.Document, problems = menu.Parse(data)
	default:
		m.Path = f.path
		m.Document, problems = menu.ParseNode(m.node)
	}
	for _, problem := range problems {
		mistakes = append(mistakes, problem.In(m.Path))
	}
	return mistakes
}
