#!/bin/sh
# Usage: gradle.sh CPROTO
# Builds and runs a Java program with Gradle, offline. Needs Debian's packages gradle,
# libprotobuf-java, default-jdk-headless and protobuf-compiler.
. "$(dirname "$0")/common.sh"
need gradle javac protoc
enter_project

build() {
  gradle --offline --no-daemon --gradle-user-home "$work/home" "-Pprotoc=$cproto" "$@"
}

quietly build run

# The message shows that it is cproto that runs, and that its errors reach the user.
echo 'message Twice { int32 a = 1; int32 b = 1; }' >>proto/shop/price.proto
if build run >log 2>&1; then fail "a broken schema was accepted"; fi
grep -F 'field number 1 is used twice' log >/dev/null || fail "no error from cproto: $(cat log)"
echo "gradle: passed"
