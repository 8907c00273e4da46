package browser

import (
	"fmt"
	"image/png"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
)

// site answers slowly, so that an action which did not wait would see the old page.
func site(t *testing.T) string {
	mux := http.NewServeMux()
	mux.Handle("/testdata/", http.FileServer(http.Dir(".")))
	mux.Handle("/vendor/", http.FileServer(http.Dir(filepath.Join(testenv.Root(t), "web", "static"))))
	mux.HandleFunc("/echo", func(w http.ResponseWriter, r *http.Request) {
		var numbers []byte
		if file, _, err := r.FormFile("numbers"); err == nil {
			numbers, _ = io.ReadAll(file)
		}
		_, _ = fmt.Fprintf(w, "<html><p>%s|%s|%s|%s|%s|%s|%s", r.FormValue("name"), r.FormValue("notes"), r.FormValue("day"),
			r.FormValue("language"), r.FormValue("paid"), r.FormValue("draft"), numbers)
	})
	mux.HandleFunc("/slow", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "Loaded") })
	mux.HandleFunc("/status/{code}", func(w http.ResponseWriter, r *http.Request) {
		code, _ := strconv.Atoi(r.PathValue("code"))
		http.Error(w, "Refused", code)
	})
	mux.HandleFunc("/download", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Disposition", `attachment; filename="charges.csv"`)
		_, _ = io.WriteString(w, "id\n1\n")
	})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			time.Sleep(200 * time.Millisecond)
		}
		w.Header().Set("Content-Security-Policy", "default-src 'self'")
		mux.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func want(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAUsersActions(t *testing.T) {
	shots := t.TempDir()
	t.Setenv("STARHASH_SCREENSHOTS", shots)
	numbers := filepath.Join(t.TempDir(), "numbers.txt")
	if err := os.WriteFile(numbers, []byte("123"), 0o600); err != nil {
		t.Fatal(err)
	}
	page := New(t, site(t))
	page.Open("/testdata/form.html")
	page.CheckAccessibility()
	page.Screenshot("form")
	page.WaitNoText("Secret")

	name, content := page.Download("CSV")
	want(t, name+" "+string(content), "charges.csv id\n1\n")
	page.Click("Jump")
	want(t, page.URL(), page.base+"/testdata/form.html#links")
	page.Click("Load")
	want(t, page.Text("#out"), "Loaded")
	page.ExpectStatus(422)
	page.Click("Refuse")
	page.Within("#out").WaitText("Refused")

	page.Fill("Name", "ሰላም")
	page.Fill("Notes", "")
	page.Fill("Day", "2026-01-31")
	page.Select("Language", "French")
	page.Check("Paid")
	page.Check("Paid")
	page.Uncheck("Draft")
	page.Upload("Numbers", numbers)
	want(t, page.Value("Language"), "fr")
	page.Click("Save")
	want(t, page.Text("p"), "ሰላም||2026-01-31|fr|on||123")

	page.Open("/testdata/form.html")
	page.Fill("#name", "x")
	page.Press("Tab", "Shift+Tab", "End", "+", "Enter")
	want(t, page.Text("p"), "x+|old||en||on|")

	page.Open("/testdata/form.html")
	page.ExpectStatus(422)
	page.Click("Save badly")
	var path string
	page.Eval("Promise.resolve(location.pathname)", &path)
	want(t, path, "/status/422")
	page.Eval("setTimeout(() => location.assign('/slow'), 100)", nil)
	page.WaitFor("location.pathname === '/slow'")

	for scheme, bright := range map[string]bool{"light": true, "dark": false} {
		file, err := os.Open(filepath.Join(shots, "form-"+scheme+".png"))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		shot, err := png.Decode(file)
		if err != nil {
			t.Fatal(err)
		}
		red, _, _, _ := shot.At(1, 1).RGBA()
		if size := shot.Bounds().Size(); size.X != width || size.Y <= height || (red > 0x8000) != bright {
			t.Errorf("the %s screenshot is %v, with red %#x in its corner", scheme, size, red)
		}
	}
}

// recorder collects the failures that would have been the test's.
type recorder struct {
	testing.TB
	failures []string
}

func (r *recorder) Errorf(format string, args ...any) {
	r.failures = append(r.failures, fmt.Sprintf(format, args...))
}

func (r *recorder) Fatalf(format string, args ...any) {
	r.Errorf(format, args...)
	runtime.Goexit()
}

func TestFaultsFailTheTest(t *testing.T) {
	page := New(t, site(t))
	hasty := func() *Page {
		p := *page
		p.patience = 0
		return &p
	}
	for _, step := range []struct {
		do    func()
		wants []string
	}{
		{func() { page.Open("/testdata/faulty.html") }, []string{"Content Security Policy"}},
		{page.CheckAccessibility, []string{"(dark): color-contrast", "(light): label"}},
		{func() { page.Eval("console.error('oops')", nil) }, []string{"oops"}},
		{func() { page.Eval("setTimeout(() => { throw new Error('late') })", nil) }, []string{"Error: late"}},
		{func() { hasty().Click("Publish") }, []string{"disabled"}},
		{func() { hasty().Click("Delete") }, []string{`the page offers: "Publish"`}},
		{func() { hasty().Within("h1").WaitText("Publish") }, []string{"not shown"}},
		{func() { page.Open("/status/500") }, []string{"unexpected status 500"}},
		{func() { page.ExpectStatus(403); page.finish(); page.Open("/status/403") }, []string{"[403] never came"}},
	} {
		failures := &recorder{TB: t}
		page.t = failures
		done := make(chan struct{})
		go func() {
			defer close(done)
			step.do()
		}()
		<-done
		page.t = t
		for _, part := range step.wants {
			if !strings.Contains(strings.Join(failures.failures, "\n"), part) {
				t.Errorf("no failure mentions %q: %q", part, failures.failures)
			}
		}
	}
	page.AllowErrors("harmless")
	page.Eval("console.error('harmless')", nil)
}
