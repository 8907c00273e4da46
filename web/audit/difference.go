package audit

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/admin"
)

// difference is a field whose value an action changed. A side is empty where there was no value.
type difference struct{ Field, Before, After string }

// differences compares what an entry holds of before and after, field by field.
func differences(entry admin.AuditEntry) (changed []difference) {
	before := map[string]string{}
	after := map[string]string{}
	flatten(entry.Before, "", before)
	flatten(entry.After, "", after)
	fields := slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(after))
	slices.Sort(fields)
	for _, field := range slices.Compact(fields) {
		if before[field] != after[field] {
			changed = append(changed, difference{field, before[field], after[field]})
		}
	}
	return changed
}

// flatten gives each value a path such as "routes 1 menu". A list of plain values stays one value.
func flatten(value json.RawMessage, path string, into map[string]string) {
	var object map[string]json.RawMessage
	var texts []string
	var items []json.RawMessage
	var text string
	under := func(key string) string { return strings.TrimSpace(path + " " + strings.ReplaceAll(key, "_", " ")) }
	switch {
	case json.Unmarshal(value, &object) == nil:
		for key, member := range object {
			flatten(member, under(key), into)
		}
	case json.Unmarshal(value, &texts) == nil:
		into[path] = strings.Join(texts, ", ")
	case json.Unmarshal(value, &items) == nil:
		for i, item := range items {
			flatten(item, under(strconv.Itoa(i+1)), into)
		}
	case json.Unmarshal(value, &text) == nil:
		if at, err := time.Parse(time.RFC3339, text); err != nil {
			into[path] = text
		} else if !at.IsZero() {
			into[path] = at.Format("2 Jan 2006, 15:04:05 (UTC-07:00)")
		}
	default:
		into[path] = string(value)
	}
}
