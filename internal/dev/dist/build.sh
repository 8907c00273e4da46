#!/usr/bin/env bash
# Builds an archive into dist/ for each OS/ARCH given, and a .deb for each Linux one.
# VERSION names the release; without it, the nearest tag or the commit does.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../../.."
umask 022

if [[ " $*" == *" linux/"* ]] && ! command -v dpkg-deb >/dev/null; then
	echo "Building a .deb needs dpkg-deb: install the package dpkg." >&2
	exit 1
fi
version=${VERSION:-$(git describe --tags --match 'v[0-9]*' 2>/dev/null ||
	TZ=UTC git log -1 --date=format-local:%Y%m%d%H%M%S --format='0.0.0+%cd.%h')}
version=${version#v}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p dist

# The licences of all that is compiled or embedded in the program.
licences() {
	{
		echo "Go $(go env GOROOT)"
		go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/starhash | sort -u
		echo "browser web/static/vendor"
	} | while read -r name dir; do
		find "$dir" -maxdepth 1 -type f \( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) | sort | while read -r file; do
			printf '\n======== %s: %s\n\n' "$name" "${file##*/}"
			cat "$file"
		done
	done
}

deb() {
	local from=$1 root=$work/deb-$GOARCH
	mkdir -p "$root"/{DEBIAN,usr/bin,usr/share/doc,lib/systemd/system,etc/starhash}
	cp -R "$from" "$root/usr/share/doc/starhash"
	mv "$root/usr/share/doc/starhash/starhash" "$root/usr/bin/"
	install -m 644 internal/dev/dist/deb/starhash.service "$root/lib/systemd/system/"
	install -m 600 internal/dev/dist/deb/starhash.env "$root/etc/starhash/"
	install -m 755 internal/dev/dist/deb/{postinst,prerm,postrm} "$root/DEBIAN/"
	echo /etc/starhash/starhash.env >"$root/DEBIAN/conffiles"
	sed -e "s/@VERSION@/$version/" -e "s/@ARCH@/$GOARCH/" -e "s/@SIZE@/$(du -sk "$root" | cut -f1)/" internal/dev/dist/deb/control >"$root/DEBIAN/control"
	dpkg-deb --root-owner-group -Zgzip --build "$root" "dist/starhash_${version}_$GOARCH.deb" >/dev/null
}

for platform in "$@"; do
	export GOOS=${platform%/*} GOARCH=${platform#*/} CGO_ENABLED=0
	name=starhash_${version}_${GOOS}_$GOARCH
	mkdir "$work/$name"
	go build -trimpath -ldflags "-s -w -X main.release=v$version" -o "$work/$name/starhash" ./cmd/starhash
	cp -R README.md docs "$work/$name/"
	licences >"$work/$name/THIRD-PARTY-LICENCES.txt"
	tar -C "$work" -czf "dist/$name.tar.gz" "$name"
	[[ $GOOS != linux ]] || deb "$work/$name"
done

cd dist
shasum -a 256 starhash_"$version"_* | tee "SHA256SUMS"
