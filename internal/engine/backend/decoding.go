package backend

import "context"

// Decoding runs decode, which reads a reply of so many bytes, and returns when it is done.
type Decoding func(size int, decode func())

type decodingKey struct{}

// WithDecoding lets the maker of a call say when its reply is decoded, which is a call's dearest part.
func WithDecoding(ctx context.Context, decoding Decoding) context.Context {
	return context.WithValue(ctx, decodingKey{}, decoding)
}

func whenAllowed(ctx context.Context, size int, decode func()) {
	if decoding, ok := ctx.Value(decodingKey{}).(Decoding); ok {
		decoding(size, decode)
	} else {
		decode()
	}
}
