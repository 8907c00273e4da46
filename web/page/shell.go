package page

import "github.com/starhash/starhash/web/ui"

// shell builds the side bar from the sections that the actor may open.
func (r *Request) shell() ui.Shell {
	shell := ui.Shell{Person: r.Actor.Name, Role: string(r.Actor.Role), Notice: r.takeNotice(), Own: r.Links(Own)}
	for _, group := range []Group{Build, Operate, Finance, Administer} {
		if links := r.Links(group); links != nil {
			shell.Groups = append(shell.Groups, ui.NavGroup{Title: string(group), Links: links})
		}
	}
	return shell
}

// Links returns the entries of a group that the actor may open.
func (r *Request) Links(group Group) (links []ui.NavLink) {
	for i := range r.Sections {
		if s := &r.Sections[i]; s.Group == group && r.Actor.Can(s.Routes[0].Need) {
			links = append(links, ui.NavLink{Title: s.Title, Path: s.Routes[0].Pattern, Icon: s.Icon, Current: s == r.section})
		}
	}
	return links
}
