package carrier

import (
	"context"

	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu/dialog"
)

// reply is what came of a request.
type reply struct {
	// status is 0 if there was no answer.
	status int
	// body is nil if there was none, or it could not be read.
	body any
	// err is nil for a 2xx whose body could be read. Its words may be recorded.
	err error
}

func exchange(ctx context.Context, service *backend.Client, call *dialog.Call) reply {
	call.WantsReply = true
	call.WantsError = true
	input, err := service.Call(ctx, call)
	return reply{input.Status, input.Reply, err}
}
