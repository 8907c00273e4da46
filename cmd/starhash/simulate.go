package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/simulator/aggregator"
	"github.com/starhash/starhash/internal/ussd"
)

type simulateCmd struct {
	Protocol string            `default:"smpp" enum:"${protocols}" help:"Protocol to speak: one of ${enum}."`
	Dialect  string            `placeholder:"NAME" help:"The first is the default. ${dialects}"`
	Address  string            `placeholder:"ADDRESS" help:"Address to listen on. The default is 127.0.0.1:2775 for SMPP and 127.0.0.1:4400 for USSDC. For HTTP, the account's address, which is called."`
	Login    string            `default:"app" help:"Login that a bind must give."`
	Password string            `default:"secret" help:"Password that a bind must give."`
	Set      map[string]string `placeholder:"KEY=VALUE" help:"Any setting of an account, such as byte_order=little."`
	Camara   string            `placeholder:"ADDRESS" help:"Also play an operator's CAMARA charging API on this address, such as 127.0.0.1:9091."`

	MSISDN   string `name:"msisdn" default:"254700000001" group:"Handset" help:"Number of the terminal's handset."`
	Phase1   bool   `name:"phase1" group:"Handset" help:"Make it a Phase 1 handset."`
	IMSI     string `name:"imsi" placeholder:"DIGITS" group:"Handset" help:"Its IMSI (SMPP)."`
	VLR      string `name:"vlr" placeholder:"DIGITS" group:"Handset" help:"The VLR that it is visiting (SMPP)."`
	Language string `placeholder:"LANGUAGE" group:"Handset" help:"Its language, such as sw (SMPP)."`

	RefuseCharges bool          `xor:"charges" group:"Faults" help:"Answer every charge with a low balance."`
	IgnoreCharges bool          `xor:"charges" group:"Faults" help:"Never answer a charge."`
	DropOnCharge  bool          `xor:"charges" group:"Faults" help:"Close the connection on each charge."`
	ChargeStatus  uint32        `xor:"charges" group:"Faults" help:"Answer every charge with this status, such as 1079."`
	ChargeDelay   time.Duration `group:"Faults" help:"Hold back the answer to each charge."`
	Delay         time.Duration `group:"Faults" help:"Hold back all that the gateway says in a dialogue."`
	Throttle      uint16        `group:"Faults" help:"Refuse more than this many screens a second (pushes, for USSDC)."`
	DropEvery     time.Duration `group:"Faults" help:"Close all connections at this interval."`
	BindStatus    uint32        `group:"Faults" help:"Refuse every bind with this status."`
	HideHangUps   bool          `group:"Faults" help:"Never report a hang-up."`
	Duplicate     bool          `group:"Faults" help:"Send every deliver_sm twice (SMPP), or every request that can be told from the next (HTTP)."`
	LateResponses bool          `group:"Faults" help:"Send submit_sm_resp only after the subscriber's answer (SMPP)."`
}

// Validate refuses a flag that would do nothing, since the rehearsal would seem to pass.
func (c *simulateCmd) Validate() error {
	smpp, ussdc := []string{gateway.SMPP}, []string{gateway.USSDC}
	binds := []string{gateway.SMPP, gateway.USSDC}
	for _, flag := range []struct {
		name      string
		protocols []string
		given     bool
	}{
		{"refuse-charges", ussdc, c.RefuseCharges && c.Camara == ""},
		{"ignore-charges", ussdc, c.IgnoreCharges && c.Camara == ""},
		{"drop-on-charge", ussdc, c.DropOnCharge},
		{"charge-status", ussdc, c.ChargeStatus != 0},
		{"charge-delay", ussdc, c.ChargeDelay != 0 && c.Camara == ""},
		{"imsi", smpp, c.IMSI != ""},
		{"vlr", smpp, c.VLR != ""},
		{"language", smpp, c.Language != ""},
		{"duplicate", []string{gateway.SMPP, gateway.HTTP}, c.Duplicate},
		{"late-responses", smpp, c.LateResponses},
		{"phase1", binds, c.Phase1},
		{"throttle", binds, c.Throttle != 0},
		{"bind-status", binds, c.BindStatus != 0},
	} {
		if flag.given && !slices.Contains(flag.protocols, c.Protocol) {
			return fmt.Errorf("--%s needs --protocol %s: %s has no such thing", flag.name, strings.Join(flag.protocols, " or "), c.Protocol)
		}
	}
	if c.Protocol == gateway.HTTP {
		if err := aggregator.CheckAddress(c.Address); err != nil {
			return fmt.Errorf("--address: %w", err)
		}
	}
	if err := simulator.CheckNumber(c.MSISDN); err != nil {
		return fmt.Errorf("--msisdn: %w", err)
	}
	switch {
	case simulator.CheckNumber(cmp.Or(c.IMSI, "0")) != nil, simulator.CheckNumber(cmp.Or(c.VLR, "0")) != nil:
		return errors.New("--imsi and --vlr take 1 to 20 digits")
	case c.Language != "" && ussd.LanguageIndicator(c.Language) == 0:
		return fmt.Errorf("--language: SMPP has no language_indicator for %q; give two letters, such as sw or fr", c.Language)
	case min(c.Delay, c.ChargeDelay, c.DropEvery) < 0:
		return errors.New("--delay, --charge-delay and --drop-every cannot be negative")
	}
	return simulator.Config{Protocol: c.Protocol, Dialect: c.Dialect, Address: c.Address, Login: c.Login, Password: c.Password, Settings: c.Set}.Check()
}

func (c *simulateCmd) Run(ctx context.Context) error {
	reports := make(chan string, 256)
	report := func(line string) {
		select {
		case reports <- line:
		default: // A slow terminal must not hold up the gateway.
		}
	}
	if c.Camara != "" {
		stop, err := c.serveCamara(ctx, report)
		if err != nil {
			return err
		}
		defer stop()
	}
	g, err := simulator.Listen(simulator.Config{
		Protocol: c.Protocol, Dialect: c.Dialect, Login: c.Login, Password: c.Password, Settings: c.Set,
		Address: cmp.Or(c.Address, map[string]string{gateway.SMPP: "127.0.0.1:2775", gateway.USSDC: "127.0.0.1:4400"}[c.Protocol]),
		Faults: simulator.Faults{
			RefuseCharges: c.RefuseCharges, IgnoreCharges: c.IgnoreCharges, DropOnCharge: c.DropOnCharge,
			ChargeStatus: c.ChargeStatus, ChargeDelay: c.ChargeDelay, Delay: c.Delay, Throttle: int(c.Throttle),
			DropEvery: c.DropEvery, BindStatus: c.BindStatus, HideHangUps: c.HideHangUps,
			Duplicate: c.Duplicate, LateResponses: c.LateResponses,
		},
		Report: report,
	})
	if err != nil {
		return err
	}
	options := []simulator.Option{simulator.IMSI(c.IMSI), simulator.VLR(strings.TrimPrefix(c.VLR, "+")), simulator.Language(c.Language)}
	if c.Phase1 {
		options = append(options, simulator.Phase1())
	}
	kind := strings.TrimSpace(c.Protocol + " " + c.Dialect)
	if c.Protocol == gateway.HTTP {
		fmt.Printf("Simulated %s aggregator, which calls the account at each key press.\n", kind)
	} else {
		fmt.Printf("Simulated %s gateway listening on %s for the login %s.\n", kind, g.Addr(), c.Login)
	}
	terminal := simulator.Terminal{Gateway: g, MSISDN: c.MSISDN, Options: options, In: os.Stdin, Out: os.Stdout, Reports: reports}
	terminal.Run(ctx)
	return g.Close()
}

// dialectsText lists each protocol's dialects, for the help.
func dialectsText() string {
	var lists []string
	for _, protocol := range gateway.Protocols() {
		var names []string
		for _, dialect := range protocol.Dialects {
			names = append(names, dialect.Name)
		}
		lists = append(lists, protocol.Title+": "+strings.Join(names, ", "))
	}
	return strings.Join(lists, ". ")
}

// protocolsText lists the protocols, for the flags that choose one.
func protocolsText() string {
	var names []string
	for _, protocol := range gateway.Protocols() {
		names = append(names, protocol.Name)
	}
	return strings.Join(names, ",")
}
