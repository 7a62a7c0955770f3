#!/bin/sh
# Usage: cmake.sh CPROTO
# Builds and runs a C++ program through CMake's protobuf_generate. Needs the C++ protobuf library,
# and the protoc that matches it on the PATH.
. "$(dirname "$0")/common.sh"
need cmake c++ protoc
enter_project

quietly cmake -S . -B build "-DProtobuf_PROTOC_EXECUTABLE=$cproto"
quietly cmake --build build --verbose
grep -F -- "$cproto --cpp_out" log >/dev/null || fail "the build did not run cproto"
build/shop || fail "the program lost its message"
echo "cmake: passed"
