package upload

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/starhash/starhash/internal/ussd"
)

const maxName = 40

var wordStart = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

// ColumnName returns the name that a heading gives: clinic_name for "Clinic Name". It is empty if the heading has no letter or digit.
func ColumnName(heading string) string {
	heading = wordStart.ReplaceAllString(norm.NFC.String(heading), "$1 $2")
	heading = strings.Map(func(r rune) rune {
		if r == '\'' || r == '’' || unicode.IsMark(r) {
			return -1
		}
		return unicode.ToLower(ussd.PlainRune(r))
	}, heading)
	name := strings.Join(strings.FieldsFunc(heading, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "_")
	if name != "" && ussd.IsDigits(name[:1]) {
		name = "column_" + name
	}
	return shorten(name, maxName)
}

func shorten(name string, length int) string {
	letters := []rune(name)
	return strings.TrimRight(string(letters[:min(len(letters), length)]), "_")
}

// unusedName numbers a name that is taken.
func unusedName(name string, taken []string) string {
	unused := name
	for n := 2; slices.Contains(taken, unused); n++ {
		suffix := fmt.Sprintf("_%d", n)
		unused = shorten(name, maxName-len(suffix)) + suffix
	}
	return unused
}

// bare leaves out of a name what people spell in different ways: case, accents and underscores.
func bare(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || unicode.IsMark(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
}

// vocabulary is a set of words that headings have, in English, French, Portuguese, Spanish, Swahili and Arabic.
type vocabulary []string

var (
	codeWords = vocabulary(strings.Fields(`code codes voucher vouchers pin pins sku coupon token serial barcode ean
		ref reference key postcode zip codigo msimbo رمز الرمز كود الكود`))
	numberingWords = vocabulary(strings.Fields("id no nr num number numero namba nambari account رقم"))
	phoneWords     = vocabulary(strings.Fields(`phone phones mobile msisdn cell cellphone tel telephone whatsapp
		portable telefone telefono telemovel celular movil simu هاتف الهاتف جوال الجوال`))
	amountWords = vocabulary(strings.Fields(`price amount cost fee total balance value votes score points quantity qty stock count
		prix montant preco precio valor bei kiasi سعر السعر`))
	dateWords = vocabulary(strings.Fields("date dob birthday born expires expiry due deadline data fecha tarehe تاريخ التاريخ"))
	// People share names, even if those in the file do not.
	partNames  = vocabulary(strings.Fields("firstname lastname surname prenom apelido apellido"))
	wholeNames = vocabulary(strings.Fields("name fullname nom nome nombre jina اسم الاسم"))
	totalWords = vocabulary(strings.Fields("total totals grandtotal subtotal sum jumla المجموع"))
	nameWords  = vocabulary(strings.Fields("name nominee candidate product item question nom nome nombre jina اسم الاسم"))
)

// in reports whether a column's name has one of the words.
func (v vocabulary) in(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "_"), v.is)
}

func (v vocabulary) is(word string) bool { return slices.Contains(v, bare(word)) }

// isUsualHeading reports whether a cell is nothing but words that headings have.
func isUsualHeading(cell string) bool {
	usual := slices.Concat(codeWords, numberingWords, phoneWords, amountWords, dateWords, nameWords)
	return !slices.ContainsFunc(strings.Split(ColumnName(cell), "_"), func(word string) bool { return !usual.is(word) })
}
