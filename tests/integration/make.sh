#!/bin/sh
# Usage: make.sh CPROTO
# Checks that a Makefile which uses --dependency_out rebuilds when an import changes, and not
# otherwise. One rule writes a set; the other needs a protoc on the PATH, for C++.
. "$(dirname "$0")/common.sh"
need make protoc
enter_project

# Dates are set, so that nothing depends on the clock's resolution.
rebuilds_after_touching() {
  find . -type f -exec touch -t 202001010000 {} +
  touch -t 202101010000 "$1"
  quietly make "PROTOC=$cproto"
  runs=$(grep -c -F -- "$cproto -Iproto" log || true)
  test "$runs" -eq "$2" || fail "touching $1 ran cproto $runs times, not $2"
}

rebuilds_after_touching Makefile 2 # Nothing is built yet.
rebuilds_after_touching Makefile 0
rebuilds_after_touching proto/shop/stock.proto 0
rebuilds_after_touching proto/shop/price.proto 2
rebuilds_after_touching proto/shop/order.proto 2

cp -R gen good
echo 'message {' >>proto/shop/price.proto
if make -k "PROTOC=$cproto" >log 2>&1; then fail "a broken import was accepted"; fi
diff -r good gen || fail "a failed build changed the outputs"
echo "make: passed"
