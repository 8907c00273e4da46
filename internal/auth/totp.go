package auth

import (
	"crypto/subtle"
	"image/png"
	"io"
	"net/url"
	"strings"
	"time"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/totp"
)

const totpPeriod = 30

// NewTOTPSecret returns a secret for an authenticator app, in base 32.
func NewTOTPSecret() (string, error) {
	key, err := totp.Generate(totp.GenerateOpts{Issuer: "Starhash", AccountName: "new"})
	if err != nil {
		return "", err
	}
	return key.Secret(), nil
}

// WriteTOTPCode draws, as a PNG, the QR code that gives a secret to an authenticator app.
func WriteTOTPCode(w io.Writer, email, secret string, pixels int) error {
	address := url.URL{
		Scheme: "otpauth", Host: "totp", Path: "/Starhash:" + email,
		RawQuery: url.Values{"secret": {secret}, "issuer": {"Starhash"}}.Encode(),
	}
	key, err := otp.NewKeyFromURL(address.String())
	if err != nil {
		return err
	}
	picture, err := key.Image(pixels, pixels)
	if err != nil {
		return err
	}
	return png.Encode(w, picture)
}

// TOTPStep returns the time step to which a code belongs. The steps next to the
// present one count too, for clocks that differ and people who type slowly.
func TOTPStep(secret, code string, now time.Time) (step int64, matches bool) {
	code = strings.Join(strings.Fields(code), "")
	present := now.Unix() / totpPeriod
	for step := present + 1; step >= present-1; step-- {
		right, err := totp.GenerateCode(secret, time.Unix(step*totpPeriod, 0))
		if err == nil && subtle.ConstantTimeCompare([]byte(code), []byte(right)) == 1 {
			return step, true
		}
	}
	return 0, false
}
