#!/bin/sh
# Usage: prost.sh CPROTO [CARGO_ARGUMENT...]
# Builds and runs a Rust program through prost-build. Needs no protoc.
. "$(dirname "$0")/common.sh"
shift
need cargo
enter_project

# The wrapper shows that the build used $PROTOC.
printf '#!/bin/sh\ntouch "%s/was-run"\nexec "%s" "$@"\n' "$work" "$cproto" >wrapper
chmod +x wrapper
quietly env "PROTOC=$work/wrapper" cargo run "$@"
test -e was-run || fail "the build did not run cproto"
echo "prost: passed"
