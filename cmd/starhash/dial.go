package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

type dialCmd struct {
	Menu     string            `arg:"" help:"The menu file."`
	Submenus []string          `arg:"" optional:"" name:"submenu" help:"The files of its submenus."`
	Code     string            `default:"*123#" help:"What is dialled. Parts after the first answer the screens, as in *123*1*2#."`
	MSISDN   string            `name:"msisdn" default:"254700000001" help:"The subscriber's number."`
	Language string            `placeholder:"LANGUAGE" help:"The handset's language, such as sw."`
	Set      map[string]string `placeholder:"NAME=VALUE" help:"A variable, as a push would give it."`
	Fail     []string          `placeholder:"STEP" help:"Steps whose charge, call, forward, switch or table fails."`
	Seed     string            `placeholder:"TEXT" help:"Chooses the numbers that random gives. The same seed gives the same numbers."`
	Setup    string            `placeholder:"FILE" help:"A setup file that has the prices, tables and submenus."`
	tableFiles
}

// Run writes the screens to standard output, and all else to standard error.
func (c *dialCmd) Run(ctx context.Context) error {
	dial, err := ussd.ParseDial(c.Code)
	if err != nil {
		return fmt.Errorf("--code: %w", err)
	}
	phone, err := c.phone(ctx, ussd.Dial{Preamble: dial.Preamble, Parts: dial.Parts[:1]})
	if err != nil {
		return err
	}
	keypad := bufio.NewScanner(os.Stdin)
	for turn := phone.Dial(dial.Parts[1:]...); ; {
		showTurn(turn)
		if mistake, made := turn.Mistake(); made && turn.Over() {
			return fmt.Errorf("at the step %s, %s", mistake.Step, mistake.Name)
		} else if turn.Over() {
			return nil
		}
		var typed string
		if turn.Kind == dialog.Ask {
			var more bool
			typed, more = readAnswer(ctx, keypad, turn.Screen.Secret)
			if !more {
				fmt.Fprintln(os.Stderr, "[hung up]")
				return nil
			}
		}
		fmt.Println()
		phone.Env.Now = time.Now()
		turn = phone.Send(typed)
	}
}

func (c *dialCmd) phone(ctx context.Context, code ussd.Dial) (*check.Phone, error) {
	catalog, err := c.readCatalog(ctx, c.Setup, msisdn.Country(c.MSISDN))
	if err != nil {
		return nil, err
	}
	addMenus(catalog, c.Submenus)
	program, err := dialable(c.Menu, catalog)
	if err != nil {
		return nil, err
	}
	for _, path := range c.Submenus {
		if _, err := dialable(path, catalog); err != nil {
			return nil, err
		}
	}
	for _, name := range program.Submenus {
		if catalog.Menus[name] == nil {
			fmt.Fprintf(os.Stderr, "[the submenu %s is not at hand; give its file after %s]\n", name, c.Menu)
		}
	}
	for _, name := range program.Tables {
		if catalog.Tables[name] == nil {
			fmt.Fprintf(os.Stderr, "[the table %s is not at hand; give its rows with --table %s=FILE]\n", name, name)
		}
	}
	number := strings.TrimPrefix(c.MSISDN, "+")
	if number == "" || strings.Trim(number, "0123456789") != "" {
		return nil, errors.New("--msisdn: write the number's digits, such as 254700000001")
	}
	if c.Language != "" && program.Language(c.Language) < 0 {
		return nil, fmt.Errorf("--language: the menu has only %s", strings.Join(program.Languages, ", "))
	}
	for _, id := range c.Fail {
		if program.Node(id) == nil && len(program.Submenus) == 0 {
			return nil, fmt.Errorf("--fail: the menu has no step %q", id)
		}
	}
	for _, rule := range program.Rules {
		if _, known := catalog.Rules[rule]; !known {
			fmt.Fprintf(os.Stderr, "[%s stands in for the price of %s; --setup gives the real one]\n", check.StandInPrice.Amount(), rule)
		}
	}
	phone := &check.Phone{Program: program, Fail: c.Fail, Env: dialog.Env{
		Subscriber: ussd.Subscriber{MSISDN: number, Language: c.Language},
		Code:       code.String(),
		Now:        time.Now(),
		Catalog:    catalog,
		Seed:       dialog.FixedSeed(c.Seed),
		Variables:  map[string]any{},
	}}
	for name, value := range c.Set {
		phone.Env.Variables[name] = value
	}
	return phone, nil
}

// dialable compiles a menu file, or prints its errors. A failing test is printed but
// passes, since dialling is how an author finds out why it fails.
func dialable(path string, catalog *check.Catalog) (*menu.Program, error) {
	doc, problems := checkMenuFile(path, catalog)
	broken := false
	for _, problem := range problems.Errors() {
		fmt.Fprintln(os.Stderr, problem.In(path))
		broken = broken || problem.Step != "" || !strings.HasPrefix(problem.Field, "tests")
	}
	if broken {
		return nil, errors.New("the menu has errors")
	}
	return menu.Compile(doc)
}

func showTurn(turn check.Turn) {
	for _, effect := range turn.Effects {
		fmt.Fprintf(os.Stderr, "[%s]\n", effect)
	}
	if turn.Screen.Text != "" {
		fmt.Println(turn.Screen.Text)
	}
}

// readAnswer reports false at the end of the input, or on Ctrl-C.
func readAnswer(ctx context.Context, keypad *bufio.Scanner, secret bool) (string, bool) {
	stdin := int(os.Stdin.Fd())
	read := func() (string, bool) {
		more := keypad.Scan()
		return keypad.Text(), more
	}
	if state, err := term.GetState(stdin); err == nil {
		fmt.Fprint(os.Stderr, "> ")
		if secret {
			// Ctrl-C would otherwise leave the terminal without its echo.
			defer func() { _ = term.Restore(stdin, state); fmt.Fprintln(os.Stderr) }()
			read = func() (string, bool) {
				line, err := term.ReadPassword(stdin)
				return string(line), err == nil
			}
		}
	}
	answers := make(chan string, 1)
	go func() {
		defer close(answers)
		if answer, more := read(); more {
			answers <- answer
		}
	}()
	select {
	case answer, more := <-answers:
		return answer, more
	case <-ctx.Done():
		return "", false
	}
}
