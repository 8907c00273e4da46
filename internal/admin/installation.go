package admin

import (
	"time"

	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/store"
)

// saveInstallation changes some of the installation's settings.
func (c *change) saveInstallation(edit func(*store.Installation)) error {
	before, err := c.tx.Installation(c.ctx)
	if err != nil {
		return err
	}
	after := before
	edit(&after)
	if _, err := time.LoadLocation(after.Timezone); err != nil || after.Timezone == "" || after.Timezone == "Local" {
		return invalid.New("timezone", "%q is not a time zone: write a name such as Africa/Nairobi", after.Timezone)
	}
	if same(before, after) {
		return nil
	}
	if err := c.tx.SaveInstallation(c.ctx, after); err != nil {
		return err
	}
	return c.audit("changed", "settings", "installation", before, after)
}
