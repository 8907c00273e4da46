package sheet

import (
	"strings"
	"testing"
)

func TestOneStrayZeroDoesNotMakeAFileUTF16(t *testing.T) {
	const file = "phone\n0711000001\x00\n0711000002\n"
	found, err := detectCharset(strings.NewReader(file), []byte(file), "")
	if err != nil || found.name != "utf-8" {
		t.Errorf("read as %s, %v", found.name, err)
	}
}
