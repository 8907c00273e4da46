package dialog

import "github.com/starhash/starhash/internal/menu"

type noticeStep menu.NoticePlan

func init() {
	register(menu.NoticeType, func(p *menu.NoticePlan) behaviour { return (*noticeStep)(p) })
}

func (n *noticeStep) enter(w *walk) { w.present(n) }

func (n *noticeStep) compose(w *walk) *layout { return &layout{kind: Notice, text: w.say(n.Text)} }

func (n *noticeStep) accept(*walk, *layout, string) (answer, bool) { return answer{next: n.Next}, true }

func (n *noticeStep) take(w *walk, _ answer) { w.follow(n.Next) }
