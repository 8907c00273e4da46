package sheet

import (
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// book is what the sheets of a workbook share.
type book struct {
	archive
	names, paths []string // of the visible sheets
	hidden       []string
	from1904     bool
	styles       []numberFormat
	shared       []byte
	sharedEnds   []uint32
	listed       int // bytes kept of names and links
}

func openXLSX(file io.ReaderAt, size int64, options ReadOptions) (*Reader, error) {
	parts, err := openArchive(file, size)
	if err != nil {
		return nil, err
	}
	b := &book{archive: parts}
	if err := b.load(); err != nil {
		return nil, err
	}
	if options.Sheet != "" {
		return b.named(options.Sheet, options)
	}
	// Cover notes and empty sheets often come first.
	var best *Reader
	refusal := errEmpty
	for i := range b.names {
		r, err := b.reader(i, options)
		var fields invalid.Fields
		switch {
		case err == nil:
			if best == nil || r.rank() > best.rank() {
				best = r
			}
		case errors.As(err, &fields) && fields.For("header_line") != "":
			refusal = err
		case !IsEmpty(err) && (best == nil || best.rank() == 0):
			return nil, err
		}
	}
	if best == nil {
		return nil, refusal
	}
	return best, nil
}

// OpenSheet reads another of Sheets, without loading the workbook again.
func (r *Reader) OpenSheet(name string, options ReadOptions) (*Reader, error) {
	s, ok := r.source.(*sheetSource)
	if !ok {
		return nil, invalid.New("sheet", "a text file has no sheets")
	}
	return s.book.named(name, options)
}

func (b *book) named(sheet string, options ReadOptions) (*Reader, error) {
	i := slices.IndexFunc(b.names, func(name string) bool { return strings.EqualFold(name, sheet) })
	if i < 0 {
		return nil, invalid.New("sheet", "there is no sheet %q: the sheets are %s", sheet, strings.Join(b.names, ", "))
	}
	return b.reader(i, options)
}

// rank prefers a sheet with expected names, then one that looks like a table.
func (r *Reader) rank() int {
	if len(r.Preview) > 0 && r.Width > 1 || slices.ContainsFunc(r.Preview, hasData) {
		return 2*r.matches + 1
	}
	return 2 * r.matches
}

func (b *book) reader(sheet int, options ReadOptions) (*Reader, error) {
	s := &sheetSource{book: b, asShown: options.AsShown}
	if err := s.begin(sheet); err != nil {
		return nil, err
	}
	if options.AsShown {
		var err error
		if s.merges, err = b.merges(sheet); err != nil {
			return nil, err
		}
	}
	return newReader(s, Layout{Format: XLSX, Sheets: b.names, HiddenSheets: b.hidden, Sheet: b.names[sheet]}, options)
}

// keep counts an entry of a list that stays in memory.
func (b *book) keep(tag xml.StartElement, count int) error {
	for _, a := range tag.Attr {
		b.listed += len(a.Value)
	}
	if count >= maxListed || b.listed > smallUnpacked {
		return tooLarge("has too many styles or sheets")
	}
	return nil
}

// links returns the parts that a part refers to: by role, and sheets by id.
func (b *book) links(from string) (roles, sheets map[string]string, err error) {
	roles, sheets = map[string]string{}, map[string]string{}
	folder, name := path.Split(from)
	err = b.each(folder+"_rels/"+name+".rels", func(_ *part, tag xml.StartElement) error {
		target := attribute(tag, "Target")
		if !path.IsAbs(target) {
			target = path.Join(folder, target)
		}
		target = strings.TrimPrefix(target, "/")
		role := path.Base(attribute(tag, "Type"))
		roles[role] = target
		if role == "worksheet" {
			sheets[attribute(tag, "Id")] = target
		}
		return b.keep(tag, len(roles)+len(sheets))
	})
	return roles, sheets, err
}

func (b *book) load() error {
	root, _, err := b.links("")
	if err != nil {
		return err
	}
	roles, sheets, err := b.links(root["officeDocument"])
	if err != nil {
		return err
	}
	err = b.each(root["officeDocument"], func(_ *part, tag xml.StartElement) error {
		switch tag.Name.Local {
		case "workbookPr":
			on, _ := strconv.ParseBool(attribute(tag, "date1904"))
			b.from1904 = b.from1904 || on
		case "sheet":
			target, state := sheets[attribute(tag, "id")], attribute(tag, "state")
			if target != "" && (state == "" || state == "visible") && !slices.Contains(b.paths, target) {
				b.names = append(b.names, attribute(tag, "name"))
				b.paths = append(b.paths, target)
			} else if state == "hidden" {
				b.hidden = append(b.hidden, attribute(tag, "name"))
			}
			return b.keep(tag, len(b.names)+len(b.hidden))
		}
		return nil
	})
	if err == nil && roles["styles"] != "" {
		err = b.loadStyles(roles["styles"])
	}
	// Some programs link to shared strings that they never wrote.
	if name := roles["sharedStrings"]; err == nil && b.archive[strings.ToLower(name)] != nil {
		err = b.each(name, b.addShared)
	}
	return err
}

func (b *book) loadStyles(name string) error {
	custom := map[string]numberFormat{}
	section := ""
	return b.each(name, func(_ *part, tag xml.StartElement) error {
		id := attribute(tag, "numFmtId")
		switch element := tag.Name.Local; {
		case element == "numFmts", element == "cellStyleXfs", element == "cellXfs", element == "dxfs":
			section = element
		case element == "numFmt" && section == "numFmts":
			custom[id] = parseFormat(attribute(tag, "formatCode"))
			return b.keep(tag, len(custom))
		case element == "xf" && section == "cellXfs":
			format, ok := custom[id]
			if !ok {
				format = builtInFormat(id)
			}
			b.styles = append(b.styles, format)
			return b.keep(tag, len(b.styles))
		}
		return nil
	})
}

func (b *book) addShared(p *part, tag xml.StartElement) error {
	if tag.Name.Local != "si" {
		return nil
	}
	text, _, err := p.text()
	if len(b.shared)+len(text)+4*len(b.sharedEnds) > maxSharedText {
		return tooLarge("holds more than 128 MB of distinct text")
	}
	b.shared = append(b.shared, text...)
	b.sharedEnds = append(b.sharedEnds, uint32(len(b.shared)))
	return err
}

func (b *book) sharedText(index string) (string, error) {
	i, err := strconv.Atoi(index)
	if err != nil || i < 0 || i >= len(b.sharedEnds) {
		return "", damaged("a cell's text is missing")
	}
	var start uint32
	if i > 0 {
		start = b.sharedEnds[i-1]
	}
	return string(b.shared[start:b.sharedEnds[i]]), nil
}
