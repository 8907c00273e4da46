package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"os"
	"syscall"
	"time"
)

const (
	// codeRate is finds, or claims, a second.
	codeRate    = 2000
	sessionIdle = time.Minute
)

// voucher returns the code of a row: twelve digits, in no order, and different for each row.
func voucher(row int) string {
	const prime, codes = 1<<61 - 1, 1_000_000_000_000
	high, low := bits.Mul64(uint64(row), prime)
	return fmt.Sprintf("%012d", bits.Rem64(high, low, codes))
}

func codesTable(size int) string { return fmt.Sprint("codes", size) }

func (b *bench) imports(ctx context.Context) (string, error) {
	return atTwoSizes(b.codes, func(size int) (string, error) { return b.importCodes(ctx, size) })
}

// importCodes imports the table of a size, unless that has been done.
func (b *bench) importCodes(ctx context.Context, size int) (string, error) {
	if figure, done := b.imported[size]; done {
		return figure, nil
	}
	name := codesTable(size)
	path, err := b.writeSheet(name, "code,prize", size, func(w io.Writer, i int) { fmt.Fprintf(w, "%s,Prize %d\n", voucher(i), i%5) })
	if err != nil {
		return "", err
	}
	began := time.Now()
	command := b.command(ctx, "table", "import", name, path)
	silence, err := runOnTerminal(command)
	if err := errors.Join(err, os.Remove(path)); err != nil {
		return "", fmt.Errorf("table import: %w", err)
	}
	took := time.Since(began)
	stored, err := b.total(ctx, name, "count(key)")
	if err == nil && stored != size {
		err = fmt.Errorf("%d of %d codes were stored", stored, size)
	}
	if err != nil {
		return "", err
	}
	peak := command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss * 1024 / 1e6
	if b.imported == nil {
		b.imported = map[int]string{}
	}
	b.imported[size] = fmt.Sprintf("%8v for %d codes, at most %d MB, and at most %v without word of its progress",
		took.Round(100*time.Millisecond), size, peak, silence.Round(100*time.Millisecond))
	return b.imported[size], nil
}

// findAndClaim dials a different code each time, from all over the table.
func (b *bench) findAndClaim(ctx context.Context) (string, error) {
	if needed := 10 * codeRate * int((b.duration+warmUp)/time.Second+1); b.codes < needed {
		return "", fmt.Errorf("the codes would run out; give -codes %d or more, or a shorter -duration", needed)
	}
	return atTwoSizes(b.codes, func(size int) (string, error) {
		if _, err := b.importCodes(ctx, size); err != nil {
			return "", err
		}
		name := codesTable(size)
		const steps = `begin: {type: input, text: Code, save: code, next: look},
			look: {type: %s, table: %s, where: {code: "{{ code }}"}, save: row, next: bye%s},
			bye: {type: end, text: "{{ row.code == code ? 'Right' : 'Wrong' }} {{ row.prize }}"}`
		err := errors.Join(
			b.publish(ctx, "find"+name, "*103#", fmt.Sprintf(steps, "find", name, "")),
			b.publish(ctx, "claim"+name, "*104#", fmt.Sprintf(steps, "claim", name, ", per_subscriber: 5, tries: 5")))
		if err != nil {
			return "", err
		}
		figure := ""
		for _, action := range []struct{ name, dial string }{{"find", "*103*"}, {"claim", "*104*"}} {
			plan := b.oneKey(action.dial+voucher(0)+"#", "Right Prize", codeRate)
			row := 0
			plan.Vary = func(int) string {
				// A prime above any size, so that no row comes twice.
				const stride = 2_147_483_647
				row = (row + stride) % size
				return action.dial + voucher(row) + "#"
			}
			result, err := b.starhash(ctx, plan, sessionIdle, nil)
			if err != nil {
				return "", fmt.Errorf("%s: %w", action.name, err)
			}
			figure += fmt.Sprintf("%s p50 %v and p99 %v at %.0f a second, ",
				action.name, result.Latency.Quantile(0.5), result.Latency.Quantile(0.99), result.ScreenRate())
			if action.name != "claim" {
				continue
			}
			if claimed, err := b.total(ctx, name, "count(claimed_by)"); err != nil || claimed != result.Completed {
				return "", errors.Join(err, fmt.Errorf("%d rows were claimed for %d winners", claimed, result.Completed))
			}
		}
		return fmt.Sprintf("%sin %d codes", figure, size), nil
	})
}
