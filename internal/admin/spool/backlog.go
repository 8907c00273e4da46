package spool

import (
	"errors"
	"os"
	"syscall"
)

// reserve is the space left free on the disk, which the database may share. On a small disk it is a tenth.
const reserve = 2 << 30

var errNoRoom = errors.New("the disk is nearly full")

// backlog is a queue of bytes in a temporary file. The zero value is empty, and has no file yet.
type backlog struct {
	file          *os.File
	read, written int64
}

func (b *backlog) empty() bool { return b.read == b.written }

// add takes all of data, or none.
func (b *backlog) add(data []byte) error {
	if b.file == nil {
		file, err := os.CreateTemp("", "starhash-export-")
		if err != nil {
			return err
		}
		// Unlinked at once, so that a crash leaves no numbers behind.
		if err := os.Remove(file.Name()); err != nil {
			return errors.Join(err, file.Close())
		}
		b.file = file
	}
	var disk syscall.Statfs_t
	if err := syscall.Fstatfs(int(b.file.Fd()), &disk); err != nil {
		return err
	}
	if block := uint64(disk.Bsize); disk.Bavail*block < min(reserve, disk.Blocks*block/10) {
		return errNoRoom
	}
	if _, err := b.file.WriteAt(data, b.written); err != nil {
		return err
	}
	b.written += int64(len(data))
	return nil
}

// take moves the oldest bytes into buffer. Taking the last frees the file's space.
func (b *backlog) take(buffer []byte) ([]byte, error) {
	buffer = buffer[:min(int64(len(buffer)), b.written-b.read)]
	if _, err := b.file.ReadAt(buffer, b.read); err != nil {
		return nil, err
	}
	b.read += int64(len(buffer))
	if !b.empty() {
		return buffer, nil
	}
	b.read, b.written = 0, 0
	return buffer, b.file.Truncate(0)
}

func (b *backlog) close() {
	if b.file != nil {
		_ = b.file.Close()
	}
}
