// Package spool lets an export be made at the database's pace while a person reads it at
// their own. What the reader has not taken yet waits in a little memory, then in a temporary file.
package spool

import (
	"cmp"
	"io"
	"slices"
	"sync"
)

const (
	memoryLimit = 1 << 20
	chunkSize   = 256 << 10
)

// Copy passes on to w whatever produce writes, and returns once w has taken it all or has failed.
// Produce waits for w only if there is no room for the temporary file.
func Copy(w io.Writer, produce func(io.Writer) error) (err error) {
	s := &spool{}
	s.changed.L = &s.mu
	var sending sync.WaitGroup
	sending.Go(func() { s.send(w) })
	defer func() {
		s.end()
		sending.Wait()
		s.disk.close()
		err = cmp.Or(err, s.failure)
	}()
	return produce(s)
}

type spool struct {
	mu      sync.Mutex
	changed sync.Cond
	// What is in memory comes before what is on disk.
	memory []byte
	disk   backlog
	ended  bool
	// failure is why nothing more can be sent.
	failure error
}

func (s *spool) Write(data []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.failure == nil {
		if s.keep(data) {
			s.changed.Broadcast()
			return len(data), nil
		}
		s.changed.Wait()
	}
	return 0, s.failure
}

// keep reports whether there was room for data.
func (s *spool) keep(data []byte) bool {
	if s.disk.empty() && len(s.memory) < memoryLimit {
		s.memory = append(s.memory, data...)
		return true
	}
	return s.disk.add(data) == nil
}

func (s *spool) end() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.ended = true
	s.changed.Broadcast()
}

func (s *spool) send(w io.Writer) {
	var chunk []byte
	var err error
	for err == nil {
		if chunk, err = s.next(chunk); err != nil {
			break
		}
		if len(chunk) == 0 {
			return
		}
		_, err = w.Write(chunk)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.failure = err
	s.changed.Broadcast()
}

// next waits for the next chunk, which is empty at the end. It reuses the last one's memory.
func (s *spool) next(last []byte) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.memory) == 0 && s.disk.empty() && !s.ended {
		s.changed.Wait()
	}
	s.changed.Broadcast()
	if len(s.memory) == 0 && !s.disk.empty() {
		return s.disk.take(slices.Grow(last[:0], chunkSize)[:chunkSize])
	}
	chunk := s.memory
	s.memory = last[:0]
	return chunk, nil
}
