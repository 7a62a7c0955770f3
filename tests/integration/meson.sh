#!/bin/sh
# Usage: meson.sh CPROTO
# Builds and runs a C++ program through a Meson generator. Needs the C++ protobuf library, and the
# protoc that matches it on the PATH.
. "$(dirname "$0")/common.sh"
need meson ninja c++ pkg-config protoc
enter_project

printf "[binaries]\nprotoc = '%s'\n" "$cproto" >cproto.ini
quietly meson setup --native-file cproto.ini build
quietly ninja -C build -v
grep -F -- "$cproto --proto_path" log >/dev/null || fail "the build did not run cproto"
build/shop || fail "the program lost its message"
echo "meson: passed"
