package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/lib/invalid"
)

var (
	separatorLine = regexp.MustCompile(`^(?i)"?sep=([^\r\n])"?[,;\t]*(\r\n|\r|\n)`)
	commaAmount   = regexp.MustCompile(`^-?(0|[1-9]\d{0,5}|[1-9]\d{0,2}([. ]\d{3})+)(,\d{1,3})?$|^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
)

func openText(file io.ReaderAt, size int64, head []byte, options ReadOptions) (*Reader, error) {
	charset, err := detectCharset(io.NewSectionReader(file, 0, size), head, options.Encoding)
	if err != nil {
		return nil, err
	}
	raw := &meter{Reader: io.NewSectionReader(file, 0, size), size: size}
	s := &textSource{meter: raw, separator: options.Separator}
	s.in = bufio.NewReaderSize(charset.encoding.NewDecoder().Reader(raw), bufferSize)
	start, err := s.in.Peek(bufferSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	sample := string(start)
	if match := separatorLine.FindStringSubmatch(sample); match != nil {
		_, _ = s.in.Discard(len(match[0])) // already buffered
		s.lines = 1
		if s.separator == 0 {
			s.separator, _ = utf8.DecodeRuneInString(match[1])
		}
	}
	if s.separator == 0 {
		s.separator = detectSeparator(sample, options.Columns)
	}
	return newReader(s, Layout{Format: CSV, Encoding: charset.name, EncodingGuessed: charset.guessed, Separator: s.separator}, options)
}

// detectSeparator picks what splits the most rows evenly. The comma loses a
// tie, because it also stands in amounts and sentences.
func detectSeparator(sample string, names []string) rune {
	var best rune
	most := 0
	for _, separator := range "\t;|," {
		rows, strayQuotes := sampleText(sample, separator)
		width := commonWidth(rows, func(row Row) int { return len(row.Cells) })
		split, even, named := 0, 0, 0
		for _, row := range rows {
			if len(row.Cells) > 1 {
				split++
				named = max(named, countNames(row, names))
				if len(row.Cells) == width {
					even++
				}
			}
		}
		plausible := 2*split > len(rows) || named > 0 || split > 1 && len(rows[0].Cells) > 1 ||
			slices.ContainsFunc(rows, func(row Row) bool { return len(row.Cells) > 1 && hasData(row) })
		if !plausible || separator == ',' && isAmountColumn(rows) {
			continue
		}
		if score := max(split+even+named-strayQuotes, 1); score > most {
			best, most = separator, score
		}
	}
	return best
}

// isAmountColumn finds one name over amounts whose commas are not separators.
func isAmountColumn(rows []Row) bool {
	data := slices.IndexFunc(rows, hasData)
	return data > 0 && len(rows[data-1].Cells) == 1 && !slices.ContainsFunc(rows[data:], func(row Row) bool {
		return !commaAmount.MatchString(trim(strings.Join(row.Cells, ",")))
	})
}

// sampleText returns the rows that a separator gives, and how many quotes it leaves out of place.
func sampleText(sample string, separator rune) (rows []Row, strayQuotes int) {
	s := &textSource{in: bufio.NewReader(strings.NewReader(sample)), separator: separator}
	for len(rows) < sampleRows {
		row, err := s.next()
		if err != nil {
			break
		}
		if filled(row) > 0 {
			rows = append(rows, row)
		}
	}
	return rows, s.strayQuotes
}

// textSource parses CSV. encoding/csv has no limit on a cell, does not end a
// line at a lone CR, and when lenient lets an open quote swallow the file.
type textSource struct {
	*meter
	in          *bufio.Reader
	separator   rune
	lines       int // ended so far
	strayQuotes int
	cell        []byte
}

const endOfInput = -1

// plainLine reads a line without quotes at once, if all of it is buffered. Most lines are such.
func (s *textSource) plainLine() (row Row, ok bool) {
	buffered, _ := s.in.Peek(s.in.Buffered())
	end := bytes.IndexByte(buffered, '\n')
	if end < 0 {
		return Row{}, false
	}
	line := bytes.TrimSuffix(buffered[:end], []byte("\r"))
	if bytes.ContainsAny(line, "\"\r\x00") {
		return Row{}, false
	}
	cells := strings.Split(string(line), string(s.separator))
	if len(cells) > MaxColumns {
		return Row{}, false
	}
	for i, cell := range cells {
		cells[i] = unguard(cell)
	}
	_, _ = s.in.Discard(end + 1) // already buffered
	s.lines++
	return Row{Line: s.lines, Cells: cells}, true
}

func (s *textSource) next() (Row, error) {
	if row, ok := s.plainLine(); ok {
		return row, nil
	}
	row := Row{Line: s.lines + 1}
	size := 0
	for {
		cell, end, err := s.field(row.Line)
		if err != nil {
			return Row{}, err
		}
		if end == endOfInput && cell == "" && len(row.Cells) == 0 {
			return Row{}, io.EOF
		}
		// Excel may pad a row with thousands of empty cells.
		if cell != "" || len(row.Cells) < MaxColumns {
			row.Cells = append(row.Cells, unguard(cell))
		}
		size += len(cell) + 1
		if err := checkLimits(row.Line, len(row.Cells), len(cell), size); err != nil {
			return Row{}, err
		}
		if end != s.separator {
			return row, nil
		}
	}
}

// field returns a cell and the character that ended it.
func (s *textSource) field(line int) (cell string, end rune, err error) {
	s.cell = s.cell[:0]
	open, closed := -1, -1 // positions of the enclosing quotes
	blank := true
	startLines := s.lines
	for {
		r, err := s.character(line)
		quoted := open >= 0 && closed < 0
		switch {
		case err != nil:
			return "", 0, err
		case quoted && (r == endOfInput || len(s.cell) > MaxCellSize):
			return "", 0, invalid.New("", "line %d opens a quote (\") that does not close within %d KB", startLines+1, MaxCellSize>>10)
		case len(s.cell) > MaxCellSize:
			return "", 0, checkLimits(line, 0, len(s.cell), 0)
		case quoted && r == '"':
			if s.peek('"') {
				_, _ = s.in.Discard(1)
			} else {
				closed = len(s.cell)
			}
		case quoted:
		case r == '\r' && s.peek('\n'):
			continue
		case r == s.separator || r == '\n' || r == '\r' || r == endOfInput:
			if closed >= 0 && trim(string(s.cell[closed+1:])) == "" {
				return string(s.cell[open+1 : closed]), r, nil
			}
			return string(s.cell), r, nil
		case r == '"' && blank:
			open = len(s.cell)
		case closed >= 0 && r != ' ' && s.lines > startLines:
			return "", 0, invalid.New("", "line %d opens a quote (\") that runs into line %d: close or remove it", startLines+1, s.lines+1)
		case r == '"':
			s.strayQuotes++
		}
		blank = blank && (r == ' ' || r == '\t' || r == '\u00a0' || r == '\ufeff')
		s.cell = utf8.AppendRune(s.cell, r)
	}
}

func (s *textSource) character(line int) (rune, error) {
	r, _, err := s.in.ReadRune()
	switch {
	case errors.Is(err, io.EOF):
		return endOfInput, nil
	case err != nil:
		return 0, err
	case r == 0:
		return 0, invalid.New("", "line %d is not text: save the table as XLSX or CSV", line)
	case r == '\n', r == '\r' && !s.peek('\n'):
		s.lines++
	}
	return r, nil
}

func (s *textSource) peek(b byte) bool {
	next, err := s.in.Peek(1)
	return err == nil && next[0] == b
}

// unguard undoes the formula guard, and the ="0712" that other programs write to keep zeros.
func unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && needsGuard(cell) {
		return cell[1:]
	}
	if strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) && strings.Count(cell, `"`) == 2 {
		return cell[2 : len(cell)-1]
	}
	return cell
}
