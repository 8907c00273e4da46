package menu

import (
	"cmp"
	"regexp"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// Navigation changes the keys that every choice has. A key of "none" turns Back or Home off.
type Navigation struct {
	Back string `json:"back,omitempty"`
	More string `json:"more,omitempty"`
	Home string `json:"home,omitempty"`
	// ShowHome adds a line for Home wherever there is one for Back.
	ShowHome bool `json:"show_home,omitempty"`
	// HomeStep takes the place of the start for Home, once the subscriber has reached it.
	HomeStep string `json:"home_step,omitempty"`
}

// Keys is the compiled Navigation. A key that is off is empty.
type Keys struct {
	Back, More, Home string
	ShowHome         bool
}

// Reserved returns the name of the navigation that has a key, or "".
func (k Keys) Reserved(key string) string {
	switch key {
	case "":
	case k.Back:
		return "back"
	case k.More:
		return "more"
	case k.Home:
		return "home"
	}
	return ""
}

var keyPattern = regexp.MustCompile(`^[0-9A-Za-z*#]{1,8}$`)

func (c *compiler) key(field, key string) {
	if !keyPattern.MatchString(key) {
		c.errorf(field, "%s cannot be a key; use up to 8 digits, letters, * and #", yamlfile.Quote(key))
	}
}

func (c *compiler) navigation() {
	given := c.doc.Navigation
	keys := &c.program.Keys
	take := func(name, key string) string {
		field := "navigation." + name
		if key == "none" {
			if name != "more" {
				return ""
			}
			c.errorf(field, "long screens need More; give it a key")
		}
		c.key(field, key)
		if other := keys.Reserved(key); other != "" {
			c.errorf(field, "%s is also the key for %s; change one of them", key, other)
		}
		return key
	}
	keys.Back = take("back", cmp.Or(given.Back, "0"))
	keys.More = take("more", cmp.Or(given.More, "98"))
	keys.Home = take("home", cmp.Or(given.Home, "00"))
	keys.ShowHome = given.ShowHome && keys.Home != ""
}

func (c *compiler) home() {
	if edge := c.optionalLink("navigation.home_step", c.doc.Navigation.HomeStep); edge != nil {
		c.program.Home = edge.To
	}
}
