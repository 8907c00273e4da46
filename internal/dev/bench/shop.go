package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"net"
	"strings"
)

// shop stands in for the service of a menu, for Starhash and the peer alike. It shares their cores,
// so it only reads a GET and writes a prepared reply.
type shop struct{ usual, long []byte }

func startShop(ctx context.Context) (url string, stop func() error, err error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return "", nil, err
	}
	s := shop{
		usual: offersReply(30, `{"id":"offer-%04[1]d","name":"Bundle %[1]d","price":%[1]d.50,"days":7,"in_stock":true}`),
		long:  offersReply(1400, `{"id":%[1]d,"name":"Pack %[1]d","price":%[1]d.5}`),
	}
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go s.serve(conn)
		}
	}()
	return "http://" + listener.Addr().String(), listener.Close, nil
}

func offersReply(count int, format string) []byte {
	offers := make([]string, count)
	for i := range offers {
		offers[i] = fmt.Sprintf(format, i+1)
	}
	body := `{"currency":"KES","rate":1.16,"offers":[` + strings.Join(offers, ",") + `]}`
	return fmt.Appendf(nil, "HTTP/1.1 200 OK\r\nContent-Type: application/json; charset=utf-8\r\nContent-Length: %d\r\n\r\n%s", len(body), body)
}

func (s shop) serve(conn net.Conn) {
	defer conn.Close()
	reply := s.usual
	for lines := bufio.NewScanner(conn); lines.Scan(); {
		switch line := lines.Bytes(); {
		case bytes.HasPrefix(line, []byte("GET /long")):
			reply = s.long
		case len(line) == 0:
			if _, err := conn.Write(reply); err != nil {
				return
			}
			reply = s.usual
		}
	}
}
