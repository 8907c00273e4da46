package page

import (
	"io"
	"mime"
	"net/http"
)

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
	return d.r.W.Write(data)
}
