package spool

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

func randomContent() []byte {
	content := make([]byte, 8*memoryLimit)
	_, _ = rand.Read(content)
	return content
}

func writeInPieces(w io.Writer, content []byte) error {
	for piece := range slices.Chunk(content, 10_007) {
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

func TestTheProducerDoesNotWaitForTheReader(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	content := randomContent()
	produced := make(chan struct{})
	var got bytes.Buffer
	lateReader := writerFunc(func(data []byte) (int, error) {
		<-produced
		return got.Write(data)
	})
	err := Copy(lateReader, func(w io.Writer) error {
		defer close(produced)
		err := writeInPieces(w, content)
		s := w.(*spool)
		s.mu.Lock()
		defer s.mu.Unlock()
		if len(s.memory) > 2*memoryLimit {
			t.Errorf("%d bytes wait in memory", len(s.memory))
		}
		if files, _ := os.ReadDir(dir); len(files) > 0 {
			t.Errorf("a crash would leave %v behind", files)
		}
		return err
	})
	if err != nil || !bytes.Equal(got.Bytes(), content) {
		t.Errorf("got %d of %d bytes, %v", got.Len(), len(content), err)
	}
}

func TestBytesKeepTheirOrderWithOrWithoutADisk(t *testing.T) {
	content := randomContent()
	for _, dir := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing")} {
		t.Setenv("TMPDIR", dir)
		var got bytes.Buffer
		slowReader := writerFunc(func(data []byte) (int, error) {
			for _, b := range data {
				got.WriteByte(b)
			}
			return len(data), nil
		})
		err := Copy(slowReader, func(w io.Writer) error { return writeInPieces(w, content) })
		if err != nil || !bytes.Equal(got.Bytes(), content) {
			t.Errorf("%s: got %d of %d bytes, %v", dir, got.Len(), len(content), err)
		}
	}
}

func TestAFailureOnEitherSideIsReturned(t *testing.T) {
	failure := errors.New("gone")
	broken := writerFunc(func([]byte) (int, error) { return 0, failure })
	once := func(w io.Writer) error { return writeInPieces(w, []byte("row")) }
	endless := func(w io.Writer) (err error) {
		for err == nil {
			err = once(w)
		}
		return err
	}
	for name, err := range map[string]error{
		"the reader, at the end": Copy(broken, once),
		"the reader, midway":     Copy(broken, endless),
		"the producer":           Copy(io.Discard, func(io.Writer) error { return failure }),
	} {
		if !errors.Is(err, failure) {
			t.Errorf("a failure of %s gives %v", name, err)
		}
	}
}
