# shellcheck shell=bash
# Set-up that the scripts share. All of it prints to stderr, leaving stdout to what is run.
#
#   INDIUM_BUILD_DIR   the build folder (default: build, in the source tree)
#   INDIUM_MESON_ARGS  options for `meson setup`, used when that folder is first made

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$(realpath -m "${INDIUM_BUILD_DIR:-$root/build}")

build_packages=(gcc libc6-dev meson ninja-build pkgconf python3 khronos-api llvm-19-dev
    libstdc++-12-dev zlib1g-dev libglvnd-dev libgl-dev libegl-dev libglx-dev libopengl-dev
    mesa-common-dev libx11-dev libx11-xcb-dev libxcb1-dev libxcb-shm0-dev libxcb-randr0-dev
    x11proto-dev libwayland-dev libwayland-egl-backend-dev libdrm-dev libgbm-dev libcmocka-dev)

die() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        die "this needs root, and there is no sudo: $*"
    fi
}

# Installs what is missing of the Debian packages above and those named. Elsewhere, Meson will say
# what it lacks.
install_packages() {
    command -v apt-get >/dev/null || return 0
    local package missing=()
    for package in "${build_packages[@]}" "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] ||
            missing+=("$package")
    done
    [ ${#missing[@]} != 0 ] || return 0
    echo "Installing ${missing[*]}" >&2
    {
        as_root apt-get update -qq || echo "Going on with the package lists that are here."
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq --no-install-recommends "${missing[@]}"
    } </dev/null >&2 || die "could not install ${missing[*]}"
}

# Quiet when there is nothing to do.
build_indium() {
    if [ ! -f "$build/build.ninja" ]; then
        # shellcheck disable=SC2086 # a list of options
        meson setup ${INDIUM_MESON_ARGS:-} "$build" "$root" >&2 || die "meson setup failed"
    fi
    [[ $(ninja -C "$build" -n) != *"no work to do"* ]] || return 0
    ninja -C "$build" </dev/null >&2 || die "the build failed"
}
