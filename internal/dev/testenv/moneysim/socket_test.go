package moneysim

import (
	"bufio"
	"io"
	"net"
)

// socket is a gateway's listener and its one connection. The world's lock guards conn.
type socket struct {
	world    *world
	listener net.Listener
	conn     net.Conn
}

// listen gives handle each frame that Starhash sends, with the world's lock.
func (s *socket) listen(w *world, length func([]byte) (int, error), handle func(frame []byte)) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	w.Must(err)
	w.T.Cleanup(func() { _ = listener.Close() })
	s.world, s.listener = w, listener
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			w.locked(func() { s.conn = conn })
			s.read(conn, length, handle)
			_ = conn.Close()
		}
	}()
}

func (s *socket) read(conn net.Conn, length func([]byte) (int, error), handle func(frame []byte)) {
	for reader := bufio.NewReader(conn); ; {
		prefix, err := reader.Peek(4)
		if err != nil {
			return
		}
		size, _ := length(prefix)
		frame := make([]byte, size)
		if _, err := io.ReadFull(reader, frame); err != nil {
			return
		}
		s.world.locked(func() {
			if s.conn == conn {
				handle(frame)
			}
		})
	}
}

// write sends a frame, unless the link is down.
func (s *socket) write(frame []byte) {
	if s.conn != nil {
		_, _ = s.conn.Write(frame)
	}
}

// dropLink loses whatever is on its way, in both directions.
func (s *socket) dropLink() {
	if s.conn != nil {
		_ = s.conn.Close()
		s.conn = nil
	}
}
