package pricelist

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"

	"github.com/starhash/starhash/internal/billing"
)

// Change is what a file would do to a rule's price list. Its lists are sorted.
type Change struct {
	Added, Removed []billing.Item
	// Changed holds each item as it was, and as it would be.
	Changed [][2]billing.Item
	// Kept counts the items that stay as they are.
	Kept int
	// Rule is the rule with the new list.
	Rule billing.Rule
	// Digest differs between changes that differ, so that what is saved is what was reviewed.
	Digest string
}

// Change compares the file with a rule. An item whose row is rejected stays as it is.
// So does one that the file lacks, unless the file replaces the list.
func (f *File) Change(rule billing.Rule, replace bool) Change {
	items := map[string]billing.Item{}
	if !replace {
		maps.Copy(items, rule.Items)
	}
	for _, rejected := range f.Rejected {
		if item, listed := rule.Items[rejected.Key]; listed {
			items[rejected.Key] = item
		}
	}
	maps.Copy(items, f.Items)
	return compare(rule, items)
}

func compare(rule billing.Rule, items map[string]billing.Item) Change {
	var c Change
	for _, key := range slices.Sorted(maps.Keys(items)) {
		switch before, listed := rule.Items[key]; {
		case !listed:
			c.Added = append(c.Added, items[key])
		case before != items[key]:
			c.Changed = append(c.Changed, [2]billing.Item{before, items[key]})
		default:
			c.Kept++
		}
	}
	for _, key := range slices.Sorted(maps.Keys(rule.Items)) {
		if _, kept := items[key]; !kept {
			c.Removed = append(c.Removed, rule.Items[key])
		}
	}
	c.Digest = fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%#v %#v %#v %s", c.Added, c.Changed, c.Removed, rule.Price)))
	c.Rule = rule
	c.Rule.Items = items
	return c
}

// IsEmpty reports whether nothing would change.
func (c Change) IsEmpty() bool { return len(c.Added)+len(c.Changed)+len(c.Removed) == 0 }
