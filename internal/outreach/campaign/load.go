package campaign

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/ussd"
)

// A batch of rows is written when it reaches either size.
const (
	loadRows  = 5000
	loadBytes = 4 << 20
)

// Lists keeps campaigns' files, and what is read from them.
type Lists interface {
	CopyCampaignFile(ctx context.Context, id int64, w io.Writer) (int64, error)
	ClearList(ctx context.Context, id int64) error
	// AddRecipients leaves out, and returns, those whose number the campaign has already.
	AddRecipients(ctx context.Context, id int64, pushes []Push) ([]Push, error)
	AddRejects(ctx context.Context, id int64, rejects []Reject) error
	SaveList(ctx context.Context, id int64, list List, state State) error
}

// Load reads a campaign's file from its start, and leaves the campaign a draft.
func Load(ctx context.Context, lists Lists, c Campaign, room ussd.Limits) error {
	file, err := os.CreateTemp("", "starhash-list-")
	if err != nil {
		return err
	}
	defer file.Close()
	// Unlinked at once, so that a crash leaves no numbers behind.
	if err := os.Remove(file.Name()); err != nil {
		return err
	}
	size, err := lists.CopyCampaignFile(ctx, c.ID, file)
	if err != nil {
		return err
	}
	if err := lists.ClearList(ctx, c.ID); err != nil {
		return err
	}
	reader, err := OpenList(file, size, c.List.Reading)
	if err == nil {
		l := loader{ListReader: reader, lists: lists, id: c.ID}
		err = l.read(ctx, c.Message, room)
		c.List = reader.List
	}
	if faults, refused := errors.AsType[invalid.Fields](err); refused {
		c.List.Problem = faults[0].Message
	} else if err != nil {
		return err
	}
	return lists.SaveList(ctx, c.ID, c.List, Draft)
}

type loader struct {
	*ListReader
	lists   Lists
	id      int64
	pushes  []Push
	rejects []Reject
	bytes   int
}

func (l *loader) read(ctx context.Context, message Message, room ussd.Limits) error {
	for row, err := range l.Rows() {
		if err != nil {
			return err
		}
		l.List.OtherNumbers += len(l.otherNumbers(row))
		push, err := l.Recipient(row)
		if err == nil {
			err = message.Fits(push.Variables, room)
		}
		if err == nil {
			l.pushes = append(l.pushes, push)
		} else {
			l.rejects = append(l.rejects, l.Reject(row, err))
		}
		for _, cell := range row.Cells {
			l.bytes += len(cell)
		}
		if len(l.pushes)+len(l.rejects) >= loadRows || l.bytes >= loadBytes {
			if err := l.flush(ctx); err != nil {
				return err
			}
		}
	}
	return l.flush(ctx)
}

func (l *loader) flush(ctx context.Context) error {
	duplicates, err := l.lists.AddRecipients(ctx, l.id, l.pushes)
	if err != nil {
		return err
	}
	l.List.Accepted += len(l.pushes) - len(duplicates)
	l.List.Duplicates += len(duplicates)
	l.List.Rejected += len(l.rejects)
	l.List.Progress = l.Progress()
	for _, push := range duplicates {
		l.rejects = append(l.rejects, Reject{push.Line, push.MSISDN, "an earlier row has the same number"})
	}
	if err := l.lists.AddRejects(ctx, l.id, l.rejects); err != nil {
		return err
	}
	l.pushes = l.pushes[:0]
	l.rejects = l.rejects[:0]
	l.bytes = 0
	return l.lists.SaveList(ctx, l.id, l.List, Loading)
}
