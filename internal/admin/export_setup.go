package admin

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/yamlfile"
)

const setupPreface = `# A Starhash installation, for "starhash apply".
# Accounts' passwords and services' headers, secrets and client certificates are left out:
# applying keeps those that are stored.
`

// ExportSetup returns the installation as one setup file, with the live version
// of each menu inside it and no credentials.
func (a *Admin) ExportSetup(ctx context.Context, by auth.Actor) ([]byte, error) {
	file := setup.File{Format: setup.Format}
	err := within(ctx, a.store.Export, by, auth.Administer, func(c *change) error {
		for _, fill := range []func(*setup.File) error{c.exportSettings, c.exportBasics, c.exportMenus} {
			if err := fill(&file); err != nil {
				return err
			}
		}
		return Codes.export(c, &file)
	})
	if err != nil {
		return nil, err
	}
	err = a.doAlongside(ctx, by, auth.Administer, func(c *change) error { return c.audit("exported", "installation", "setup file", nil, nil) })
	if err != nil {
		return nil, err
	}
	text, err := json.Marshal(file)
	if err != nil {
		return nil, err
	}
	if text, err = escapeReferences(text); err != nil {
		return nil, err
	}
	text, err = yamlfile.Marshal(json.RawMessage(text))
	return append([]byte(setupPreface), text...), err
}

// exportSettings relies on a setting having the same key in the store and in
// the file. One that the file lacks is an error, not a silent loss.
func (c *change) exportSettings(file *setup.File) error {
	installation, err := c.tx.Config.Installation(c.ctx)
	if err != nil {
		return err
	}
	settings, err := json.Marshal(installation)
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(settings))
	decoder.DisallowUnknownFields()
	return decoder.Decode(file)
}

func (c *change) exportBasics(file *setup.File) error {
	for _, kind := range basicKinds {
		if err := kind.export(c, file); err != nil {
			return err
		}
	}
	return nil
}

func (c *change) exportMenus(file *setup.File) error {
	menus, err := c.tx.Menus.LiveMenus(c.ctx)
	if err != nil {
		return err
	}
	for _, entry := range menus {
		live, err := c.tx.Menus.LiveVersion(c.ctx, entry.Menu)
		if err != nil {
			return err
		}
		file.Menus = append(file.Menus, setup.Menu{Document: live.Document})
	}
	return nil
}

// escapeReferences writes ${ as $${ in the JSON values where setup.Read would
// look to the environment: everywhere but in a menu's steps and tests.
func escapeReferences(value json.RawMessage) (json.RawMessage, error) {
	if value[0] == '"' || !bytes.Contains(value, []byte("${")) {
		return bytes.ReplaceAll(value, []byte("${"), []byte("$${")), nil
	}
	decoder := json.NewDecoder(bytes.NewReader(value))
	if _, err := decoder.Token(); err != nil {
		return nil, err
	}
	var out json.RawMessage
	var copied int64
	for decoder.More() {
		var key json.Token
		var member json.RawMessage
		var err error
		if value[0] == '{' {
			key, err = decoder.Token()
		}
		if err = errors.Join(err, decoder.Decode(&member)); err != nil {
			return nil, err
		}
		if key == "steps" || key == "tests" {
			continue
		}
		escaped, err := escapeReferences(member)
		if err != nil {
			return nil, err
		}
		end := decoder.InputOffset()
		out = append(append(out, value[copied:end-int64(len(member))]...), escaped...)
		copied = end
	}
	return append(out, value[copied:]...), nil
}
