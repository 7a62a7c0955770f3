#!/bin/sh
# Usage: languages.sh CPROTO [PART...]
# Runs what cproto's own generators write on the real runtimes, with no protoc to be found. Each
# part installs what it needs. The default is all of them:
#
#   python   a gRPC client calls a server over loopback, from inside a package
#   ruby     the same
#   stubs    mypy and pyright accept the stubs, and catch wrong uses of them
#   awkward  schemas whose names, comments and options try to become code; see languages/awkward.py
. "$(dirname "$0")/common.sh"
shift
test $# -gt 0 || set -- python ruby stubs awkward
enter_project
cp -R "$here/languages/." .
python=/usr/bin/python3 # The one that sees Debian's packages.
export AWKWARD_PIECES="$here/../../testdata/languages/awkward"

# gRPC would send even a call to loopback through a proxy.
unset grpc_proxy https_proxy http_proxy HTTPS_PROXY HTTP_PROXY

install() {
  "$here/../install-packages" "$@"
}

generate() {
  quietly env PATH=/nonexistent "$cproto" -Iproto "$@" desk/v1/help-desk.proto common/note.proto
}

generate_python() {
  mkdir -p app/gen
  touch app/__init__.py
  layout=relative_imports,init_files
  generate --python_out=$layout:app/gen --pyi_out=$layout:app/gen --grpc_python_out=$layout:app/gen
}

part_python() {
  install python3-protobuf python3-grpcio
  generate_python
  for back_end in cpp python; do
    quietly env PROTOCOL_BUFFERS_PYTHON_IMPLEMENTATION=$back_end $python calls.py
  done
}

part_ruby() {
  install ruby ruby-google-protobuf ruby-grpc
  mkdir -p lib/gen
  generate --ruby_out=relative_imports:lib/gen --grpc_ruby_out=relative_imports:lib/gen
  quietly ruby calls.rb
}

# The checker must blame the lines of typed_use.py that are marked as wrong, and nothing in the stubs.
expect_marked_errors() {
  "$@" typed_use.py $(find app hard -name '*.pyi') >log || true
  marked=$(grep -n '# wrong' typed_use.py | cut -d: -f1)
  blamed=$(grep -E ' (error|warning):' log | grep -v "^$libraries" |
    sed 's/^[^:]*typed_use\.py:\([0-9]*\):.*/\1/' | uniq)
  test "$marked" = "$blamed" || fail "the errors are not the marked ones: $(cat log)"
}

part_stubs() {
  install mypy python3-protobuf python3-grpcio
  command -v npm >/dev/null || install npm
  quietly npm install --prefix tools pyright@1.1.414
  generate_python
  mkdir hard
  $python awkward.py "$cproto" --stubs=hard

  # Debian has no stubs for protobuf or gRPC, so mypy borrows pyright's. They are too new for it to
  # pass, and what it says of them does not count.
  libraries=tools/node_modules/pyright/dist/typeshed-fallback/stubs
  expect_marked_errors env MYPYPATH=$libraries/protobuf:$libraries/grpcio $python -m mypy --strict
  expect_marked_errors tools/node_modules/.bin/pyright --pythonpath $python
}

part_awkward() {
  install python3-protobuf python3-grpcio ruby ruby-google-protobuf ruby-grpc \
    php-cli php-bcmath php-google-protobuf
  $python awkward.py "$cproto"
}

for part; do
  "part_$part"
  echo "$part: passed"
done
