#!/bin/sh
# Usage: check.sh sources TARBALL COMMAND, or check.sh installed PREFIX
# Builds and runs the projects beside this script as a user would, outside the checkout.
set -eu

projects=$(dirname "$(realpath "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS

fail() {
    echo "check-cmake: $*" >&2
    exit 1
}

quietly() {
    "$@" > "$work/log" 2>&1 || { cat "$work/log" >&2; fail "$* failed"; }
}

# The program follows its model, and a model with no certificate fails the build.
# $1 is the switches that it must see, and the rest goes to cmake.
check_host() {
    switches=$1
    shift
    cp -R "$projects/host" "$work/a host"
    echo '{"A": -1, "B": 1, "C": 2}' > "$work/a host/lag.json"
    quietly cmake -S "$work/a host" -B "$work/a build" "$@"
    for gain in 2 3; do
        echo "{\"A\": -1, \"B\": 1, \"C\": $gain}" > "$work/a host/lag.json"
        quietly cmake --build "$work/a build" --parallel "$(nproc)"
        said=$("$work/a build/user") || fail "the host program found no certificate"
        [ "$said" = "$switches, gains $gain.0 $gain.0" ] || fail "the host program says: $said"
    done
    echo '{"A": 1, "B": 1, "C": 1}' > "$work/a host/lag.json"
    ! cmake --build "$work/a build" > "$work/log" 2>&1 || fail "an unstable model was built"
    grep -q 'not certified' "$work/log" || fail "the build does not say why it failed"
}

# No separable proof exists for this model, whose gain is 0.5. The project builds its own command.
check_cortex_m() {
    cp -R "$projects/cortex-m" "$work/firmware"
    mkdir "$work/firmware/hycert"
    tar -xzf "$1" -C "$work/firmware/hycert" --strip-components=1
    quietly cmake -S "$work/firmware" -B "$work/image" -G Ninja -DCMAKE_BUILD_TYPE=MinSizeRel \
        --toolchain "$work/firmware/toolchain.cmake" -DHYCERT_HOST_FLAGS=-DHC_PLAIN_KERNELS
    quietly cmake --build "$work/image"
    quietly timeout 60 qemu-system-arm -M mps2-an386 -nographic -nic none -semihosting \
        -kernel "$work/image/firmware" < /dev/null
    grep -q '^gain 0\.50[0-5]' "$work/log" || fail "the firmware says: $(cat "$work/log")"
}

if [ "$1" = installed ]; then
    check_host 'float32 0, consensus 1' -DCMAKE_PREFIX_PATH="$2"
else
    check_host 'float32 1, consensus 0' -DTARBALL="$(realpath "$2")" \
        -DHYCERT_COMMAND="$(realpath "$3")"
    check_cortex_m "$2"
fi
echo "check-cmake: the projects work"
