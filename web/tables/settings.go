package tables

import (
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func showSettings(r *page.Request, t admin.TableSummary, form ui.Form) error {
	if !form.Values.Has("key") {
		form.Values.Set("key", t.Key)
	}
	if !form.Values.Has("retention_days") && t.RetentionDays > 0 {
		form.Values.Set("retention_days", strconv.Itoa(t.RetentionDays))
	}
	return render(r, t.Name, settingsView(t, form, r.Actor.Can(auth.EditMenus)))
}

// afterSetting answers one of the forms of the settings page, each of which has one field that can be wrong.
func afterSetting(r *page.Request, t admin.TableSummary, err error, field, notice string) error {
	if err == nil {
		return r.Redirect(pathOf(t.Name, "settings"), notice)
	}
	form, refused := r.Refused(err)
	if !refused {
		return err
	}
	for i := range form.Faults {
		form.Faults[i].Name = field
	}
	return showSettings(r, t, form)
}

func columnOf(r *page.Request) table.Column {
	name := r.Field("column_name")
	if name != r.Param("column") {
		name = upload.ColumnName(name)
	}
	return table.Column{Name: name, Type: table.Type(r.Field("type"))}
}

func addColumn(r *page.Request, t admin.TableSummary) error {
	column := columnOf(r)
	err := r.Admin.Tables.AddColumn(r.Context(), r.Actor, t.Name, column)
	return afterSetting(r, t, err, "column_name", "Added the column "+column.Name+".")
}

func setKey(r *page.Request, t admin.TableSummary) error {
	return afterSetting(r, t, r.Admin.Tables.SetKey(r.Context(), r.Actor, t.Name, r.Field("key")), "key", "Saved the key.")
}

func setRetention(r *page.Request, t admin.TableSummary) error {
	form := ui.Form{Values: r.Form}
	days := form.Int("retention_days")
	err := form.Faults.Err()
	shorter := days > 0 && (t.RetentionDays == 0 || days < t.RetentionDays)
	if err == nil && shorter && t.Rows > 0 && r.Field("sure") != "true" {
		return render(r, t.Name, retentionView(t, days))
	}
	if err == nil {
		err = r.Admin.Tables.SetRetention(r.Context(), r.Actor, t.Name, days)
	}
	return afterSetting(r, t, err, "retention_days", "Saved the retention.")
}

func remove(r *page.Request, t admin.TableSummary) error {
	if err := r.Admin.Tables.Delete(r.Context(), r.Actor, t.Name); err != nil {
		return afterSetting(r, t, err, "", "")
	}
	return r.Redirect(back.Path, "Deleted "+t.Name+".")
}

func showColumn(r *page.Request, t admin.TableSummary, form ui.Form) error {
	i := t.Index(r.Param("column"))
	if i < 0 {
		return admin.ErrNotFound
	}
	column := t.Columns[i]
	if !form.Values.Has("column_name") {
		form.Values.Set("column_name", column.Name)
		form.Values.Set("type", string(column.Type))
	}
	return render(r, column.Name, columnView(t, column, form))
}

func changeColumn(r *page.Request, t admin.TableSummary) error {
	column := columnOf(r)
	if err := r.Admin.Tables.ChangeColumn(r.Context(), r.Actor, t.Name, r.Param("column"), column); err != nil {
		return again(r, err, formPage(showColumn).of(r, t), "type")
	}
	return r.Redirect(pathOf(t.Name, "settings"), "Saved the column "+column.Name+".")
}

func deleteColumn(r *page.Request, t admin.TableSummary) error {
	if err := r.Admin.Tables.DeleteColumn(r.Context(), r.Actor, t.Name, r.Param("column")); err != nil {
		return again(r, err, formPage(showColumn).of(r, t))
	}
	return r.Redirect(pathOf(t.Name, "settings"), "Deleted the column "+r.Param("column")+".")
}
