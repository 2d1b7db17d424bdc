# shellcheck shell=bash
# Chooses the build folder and the options of the sanitizer named by $sanitizer: address or thread.
# Source it before scripts/common.sh.

sanitizer_files=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export INDIUM_BUILD_DIR=${INDIUM_BUILD_DIR:-$sanitizer_files/../../build-${sanitizer:?}}
export INDIUM_MESON_ARGS="--native-file $sanitizer_files/${sanitizer:?}.ini"
export ASAN_OPTIONS=allocator_may_return_null=1
export LSAN_OPTIONS=suppressions=$sanitizer_files/leaks.supp:print_suppressions=0
export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
export TSAN_OPTIONS=halt_on_error=1:allocator_may_return_null=1:die_after_fork=0:atexit_sleep_ms=0
TSAN_OPTIONS+=:suppressions=$sanitizer_files/races.supp
# shellcheck disable=SC2034 # for the script that sources this
sanitizer_packages=(clang-14 libclang-rt-14-dev llvm-14)
