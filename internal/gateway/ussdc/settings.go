package ussdc

import (
	"slices"
	"time"

	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/setting"
)

// The longest login and password of a Bind.
const (
	MaxLogin    = 10
	MaxPassword = 8
)

// Settings lists every setting of a USSDC account.
var Settings = slices.Concat([]setting.Setting{
	{Key: "byte_order", Label: "Byte order", Kind: setting.Choice, Default: "big", Choices: []string{"big", "little"},
		Help: "The order of the octets in a number. Test connection finds it."},
	{Key: "keepalive", Label: "Keep-alive", Kind: setting.Duration, Default: "3s", Min: setting.Shortest, Max: int64(5 * time.Second),
		Help: "The time between one Shake and the next. The protocol allows five seconds at most."},
}, bind.Settings, []setting.Setting{
	{Key: "alphabet", Label: "Alphabet", Kind: setting.Choice, Default: "ascii", Choices: []string{"ascii", "latin1", "gsm"}, Advanced: true,
		Help: "The characters of plain text, one to an octet."},
	{Key: "code_scheme", Label: "Scheme of plain text", Kind: setting.Choice, Default: "7-bit", Choices: []string{"7-bit", "8-bit"}, Advanced: true,
		Help: "7-bit is scheme 0x0F and holds 182 characters. 8-bit is 0x44 and holds 160."},
	{Key: "wide_coding", Label: "Coding of other text", Kind: setting.Choice, Default: "utf-16", Choices: []string{"utf-16", "gbk", "gbk-11", "none"}, Advanced: true,
		Help: "UTF-16 or GBK under scheme 0x48, or GBK under 0x11. With none, other characters are replaced."},
	{Key: "screen_octets", Label: "Screen size", Kind: setting.Number, Default: "182", Min: 60, Max: 182, Advanced: true,
		Help: "The most octets in a screen, if the gateway takes fewer than its scheme holds."},
	{Key: "code_prefix", Label: "Code in a push or switch", Kind: setting.Choice, Default: "preamble", Choices: []string{"preamble", "digits", "none"}, Advanced: true,
		Help: "preamble sends @*123@text and digits sends @123@text. With none, only ServiceCode holds the code."},
	{Key: "charge_locations", Label: "Charge locations from", Kind: setting.Choice, Default: "1", Choices: []string{"1", "0"}, Advanced: true,
		Help: "Whether both, gateway and platform are numbered 1, 2, 3 or 0, 1, 2."},
})

// Dialects lists the two widths of ServiceCode, the default first.
var Dialects = []setting.Dialect{
	{Name: "uap", Title: "UAP (4-octet service codes)"},
	{Name: "cuap", Title: "CUAP (21-octet service codes)"},
}
