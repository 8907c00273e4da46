package page

import (
	"io"
	"mime"
	"net/http"
	"time"
)

// stallLimit is how long a download waits for a reader who takes nothing. What is unread takes up disk.
const stallLimit = 10 * time.Minute

// Download streams a file. An error before the first byte becomes an error
// page; a later one breaks the connection, so that a part cannot pass for the whole.
func (r *Request) Download(name, contentType string, write func(io.Writer) error) error {
	file := &download{r: r, name: name, contentType: contentType}
	err := write(file)
	if err != nil && file.begun {
		r.Log.Warn("download broken off", "error", err)
		panic(http.ErrAbortHandler)
	}
	return err
}

type download struct {
	r                 *Request
	name, contentType string
	begun             bool
}

func (d *download) Write(data []byte) (int, error) {
	if !d.begun {
		d.begun = true
		header := d.r.W.Header()
		header.Set("Content-Type", d.contentType)
		header.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": d.name}))
	}
	// A writer that has no deadlines goes without.
	_ = http.NewResponseController(d.r.W).SetWriteDeadline(time.Now().Add(stallLimit))
	return d.r.W.Write(data)
}
