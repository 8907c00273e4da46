FROM golang:1.26-alpine AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /out/starhash ./cmd/starhash

FROM alpine:3.22
RUN apk add --no-cache ca-certificates tzdata \
 && addgroup -S -g 10001 starhash \
 && adduser -S -u 10001 -G starhash -h /var/lib/starhash starhash \
 && chmod 700 /var/lib/starhash
COPY --from=build /out/starhash /usr/local/bin/starhash

# The image holds no PostgreSQL: give it STARHASH_DATABASE_URL.
ENV STARHASH_LISTEN=0.0.0.0:8080
ENV STARHASH_DATA_DIR=/var/lib/starhash
USER 10001:10001
VOLUME /var/lib/starhash
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["starhash", "health"]
ENTRYPOINT ["starhash"]
CMD ["serve"]
