package tables

import (
	"cmp"
	"net/url"
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/web/page"
)

// corrector finds what a preview's form says that differs from what it was filled with.
// Only that becomes an option, so the rest is guessed afresh.
type corrector struct {
	*page.Request
	shown     url.Values
	corrected bool
	refused   invalid.Fields
}

// changed returns a field's value, if the form has the field and it was changed.
func (c *corrector) changed(field string) (value string, changed bool) {
	value = c.Field(field)
	changed = c.Form.Has(field) && value != c.shown.Get(field)
	c.corrected = c.corrected || changed
	return value, changed
}

func corrections(r *page.Request, i admin.Import) (options admin.ImportOptions, corrected bool, err error) {
	if r.Field("reset") != "" {
		return admin.ImportOptions{Mode: i.Options.Mode}, true, nil
	}
	c := &corrector{Request: r, shown: previewValues(i)}
	options = i.Options
	if mode, changed := c.changed("mode"); changed {
		options.Mode = admin.ImportMode(mode)
	}
	if layout, changed := c.layout(options.Reading); changed {
		options.Reading = layout
	} else if plan := i.Report.Sheet; plan != nil {
		c.columns(plan, &options.Reading)
	}
	return options, c.corrected, c.refused.Err()
}

// layout returns options without corrections of columns, since another sheet or line has other columns.
func (c *corrector) layout(old upload.Options) (layout upload.Options, changed bool) {
	layout = upload.Options{Sheet: old.Sheet, Encoding: old.Encoding, HeaderLine: old.HeaderLine}
	for _, field := range []string{"sheet", "answer.sheet"} {
		if name, changed := c.changed(field); changed {
			layout.Sheet = name
		}
	}
	if encoding, changed := c.changed("encoding"); changed {
		layout.Encoding = encoding
	}
	if text, changed := c.changed("header_line"); changed {
		line, err := strconv.Atoi(text)
		switch {
		case text == "":
			layout.HeaderLine = 0
		case err != nil || line < 0:
			c.refused.Add("header_line", "write a line's number, or 0 if there are no headings")
		default:
			layout.HeaderLine = cmp.Or(line, sheet.NoHeader)
		}
	}
	return layout, layout.Sheet != old.Sheet || layout.Encoding != old.Encoding || layout.HeaderLine != old.HeaderLine
}

func (c *corrector) columns(plan *upload.Plan, reading *upload.Options) {
	if blanks, changed := c.changed("answer.blanks"); changed {
		reading.Blanks = upload.Blanks(blanks)
	}
	if key, changed := c.changed("key"); changed {
		reading.Key = key
	}
	if id, changed := c.changed("answer.key_from"); changed {
		reading.KeyFrom = id
	}
	if reading.Columns == nil {
		reading.Columns = map[string]upload.Choice{}
	}
	taken := map[string]bool{}
	for _, column := range plan.Columns {
		choice := c.column(plan, column, reading.Columns[column.ID])
		if choice != (upload.Choice{}) {
			reading.Columns[column.ID] = choice
		} else {
			delete(reading.Columns, column.ID)
		}
		name := cmp.Or(choice.Name, column.Name)
		switch {
		case choice.Skip && reading.Key == column.ID:
			c.refused.Add("key", "this column is left out, so it cannot be the key")
		case choice.Skip:
		case taken[name]:
			c.refused.Add(namePrefix+column.ID, "another column becomes %s too", name)
		default:
			taken[name] = true
		}
	}
}

func (c *corrector) column(plan *upload.Plan, column upload.Column, choice upload.Choice) upload.Choice {
	if t, changed := c.changed(typePrefix + column.ID); changed {
		choice.Skip = t == leaveOut
		choice.Type = ""
		if !choice.Skip && column.New {
			choice.Type = table.Type(t)
		}
	}
	if name, changed := c.changed(namePrefix + column.ID); changed {
		choice.Name = upload.ColumnName(name)
		if choice.Name == "" {
			c.refused.Add(namePrefix+column.ID, "give the column a name")
		}
		if plan.Table.Index(name) >= 0 {
			choice.Name = name
			choice.Type = ""
		}
	}
	if style, changed := c.changed(stylePrefix + column.ID); changed {
		switch column.Type {
		case table.Number:
			choice.DecimalMark = sheet.DecimalMark(style)
		case table.Date:
			choice.DateOrder = sheet.DateOrder(style)
		default:
			choice.Blanks = upload.Blanks(style)
		}
	}
	return choice
}
