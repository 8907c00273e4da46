// Package static owns the styles, scripts and libraries that pages load.
package static

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"net/http"
	"strings"
	"sync"
)

//go:embed css js vendor icon.svg
var files embed.FS

// version changes with any file, so browsers may keep each address for ever.
var version = sync.OnceValue(func() string {
	sum := sha256.New()
	// Embedded files cannot fail to be read.
	_ = fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, _ error) error {
		content, _ := files.ReadFile(name)
		sum.Write([]byte(name))
		sum.Write(content)
		return nil
	})
	return hex.EncodeToString(sum.Sum(nil)[:6])
})

// Pattern is the route that Serve answers.
const Pattern = "/static/{version}/*"

// URL returns the address of a file such as "css/base.css".
func URL(name string) string { return "/static/" + version() + "/" + name }

// Under names the files of a folder such as "js/builder".
func Under(folder string) []string {
	// Only a malformed pattern fails.
	names, _ := fs.Glob(files, folder+"/*")
	return names
}

// Serve answers a request for an address that URL gave.
func Serve(w http.ResponseWriter, r *http.Request) {
	asked, name, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/static/"), "/")
	if info, err := fs.Stat(files, name); err != nil || info.IsDir() {
		http.NotFound(w, r)
		return
	}
	if asked == version() {
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	http.ServeFileFS(w, r, files, name)
}
