#!/bin/sh
# Usage, from the repository's root: check-install.sh TARBALL
# Installs from the tarball as a packager would, and from a clone as a user would, outside the
# checkout. Each copy must certify a model, build the README's C example, and uninstall cleanly.
set -eu

tarball=$(realpath "$1")
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset BUILD PKG_CONFIG_SYSROOT_DIR
# Keep make's job slots, and drop the variables of its command line.
MAKEFLAGS=$(printf '%s\n' "${MAKEFLAGS-}" | sed 's/ *-- .*//')

fail() {
    echo "check-install: $*" >&2
    exit 1
}

# The README shows docs/examples/certify.c, which is what the linters see.
extract_example() {
    cp docs/examples/certify.c "$work/example.c"
    [ -e README.md ] || return 0
    awk '/^```/ { if (inside) exit; inside = $1 == "```c"; next } inside' README.md > "$work/example.c"
    cmp -s "$work/example.c" docs/examples/certify.c ||
        fail "the README's first C block differs from docs/examples/certify.c"
}

# The example's gain is 1.
check_example() {
    "$@" | awk '{ gain = $NF } END { exit !(gain >= 1 && gain <= 1.001) }' ||
        fail "the C example does not give a gain of 1"
}

# $1 is the prefix, as it is on disk.
check_library() {
    library=$1/lib/libhycert.so
    readelf -d "$library" | grep -q 'SONAME.*libhycert\.so\.1\]' || fail "the soname is wrong"
    if readelf -d "$library" "$1/bin/hycert" | grep NEEDED | grep -v '\[lib[cm]\.so\|\[ld-'; then
        fail "more than libc and libm is needed"
    fi
    nm -D --defined-only "$library" | awk '{ print $3 }' | sort > exported
    # The compiler lists the declared functions and objects, independently of how the Makefile finds them.
    for header in "$1"/include/hycert/*.h; do
        c++ -fsyntax-only -Wall -Werror -I "$1/include" -x c++ "$header"
        echo "#include <hycert/${header##*/}>"
    done > headers.c
    gcc -fsyntax-only -I "$1/include" -aux-info prototypes headers.c
    {
        sed -n 's|.*/include/hycert/.* extern .*[ *]\(hc_[a-z0-9_]*\) (.*|\1|p' prototypes
        gcc -E -P -I "$1/include" headers.c | sed -n 's/^extern const .* \(hc_[a-z0-9_]*\);$/\1/p'
    } | sort | diff - exported || fail "the exported symbols are not the public ones"
}

check_copy() (
    cd "$work"
    "$1/bin/hycert" certify network.json -o network.cert.json
    "$1/bin/hycert" verify network.json network.cert.json
    export PKG_CONFIG_PATH="$1/lib/pkgconfig"
    [ "hycert $(pkg-config --modversion hycert)" = "$("$1/bin/hycert" --version)" ] ||
        fail "pkg-config and the command differ in their version"
    # shellcheck disable=SC2046 # one word a flag
    cc -std=c11 -Wall -Wextra -Werror example.c $(pkg-config --cflags --libs hycert) -o shared
    check_example env LD_LIBRARY_PATH="$1/lib" ./shared
    # shellcheck disable=SC2046
    cc -static example.c $(pkg-config --static --cflags --libs hycert) -o static
    check_example ./static
    check_library "$1"
    [ -z "$(groff -man -ww -z "$1/share/man/man1/hycert.1" 2>&1)" ] || fail "the man page has faults"
    "$checkout/tests/cmake/check.sh" installed "$1"
    PYTHONPATH="$1/share/hycert" python3 -B -c \
        'import hycert; assert hycert.certify(([1], [1, -1])).status == "not-certified"'
)

check_removed() {
    left=$(find "$1" ! -type d)
    [ -z "$left" ] || fail "uninstall left $left"
}

extract_example
cp docs/examples/network.json "$work"

tar -xzf "$tarball" -C "$work"
cd "$work"/hycert-*/
make --silent CFLAGS='-O1 -fstack-protector-strong' CPPFLAGS=-D_FORTIFY_SOURCE=2 LDFLAGS=-Wl,-z,now
cp build/hycert "$work/built"
make --silent install PREFIX=/opt/hycert DESTDIR="$work/stage"
cmp build/hycert "$work/built" || fail "install rebuilt the command with other flags"
readelf -d build/hycert | grep -q BIND_NOW || fail "LDFLAGS was ignored"
! grep -F "$work" "$work/stage/opt/hycert/lib/pkgconfig/hycert.pc" || fail "DESTDIR was installed"
(export PKG_CONFIG_SYSROOT_DIR="$work/stage" && check_copy "$work/stage/opt/hycert")
make --silent uninstall PREFIX=/opt/hycert DESTDIR="$work/stage"
check_removed "$work/stage"

if [ -e "$checkout/.git" ]; then
    git -c advice.detachedHead=false clone --quiet "$checkout" "$work/clone"
    cd "$work/clone"
    make --silent install PREFIX="$work/prefix"
    check_copy "$work/prefix"
    make --silent uninstall PREFIX="$work/prefix"
    check_removed "$work/prefix"
fi
echo "check-install: every copy works"
