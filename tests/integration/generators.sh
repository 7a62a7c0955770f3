#!/bin/sh
# Usage: generators.sh CPROTO PROTOC INCLUDE ROOT [FILE...]
# Checks that real generators write the same files under cproto as under protoc 36.2.
#
#   INCLUDE  protoc's folder of well-known files
#   ROOT     the import root of the FILEs, which by default are four folders of googleapis
#
# It runs the eleven built-in languages, and protoc-gen-es, -go, -go-grpc and -c from the PATH. Each
# runs with INCLUDE as a root, where the files must be equal: split, in one piece, and from the cache.
# It also runs with cproto's own well-known files, where a difference is only reported.
. "$(dirname "$0")/common.sh"
test $# -ge 4 || fail "usage: $0 CPROTO PROTOC INCLUDE ROOT [FILE...]"
protoc=$(absolute "$2")
include=$(absolute "$3")
root=$(absolute "$4")
shift 4
test $# -gt 0 || set -- google/pubsub/v1/pubsub.proto google/pubsub/v1/schema.proto \
  google/longrunning/operations.proto google/rpc/status.proto google/type/money.proto
need protoc-gen-es protoc-gen-go protoc-gen-go-grpc protoc-gen-c
enter_project

# The Rust generator has to be told which crate holds each import.
quietly "$protoc" "-I$root" "-I$include" --include_imports -o set.pb "$@"
"$protoc" "-I$include" --decode=google.protobuf.FileDescriptorSet google/protobuf/descriptor.proto \
  <set.pb | sed -n 's/^  name: "\(.*\)"$/\1/p' >imports
printf 'imports\n%d\n' "$(wc -l <imports)" | cat - imports >crates

compile() {
  quietly "$cproto" "--protoc=$protoc" "-I$root" "-I$include" "$@"
}

status=0
for generator in cpp csharp java kotlin objc php pyi python rbs ruby \
  rust=experimental-codegen=enabled,kernel=upb,crate_mapping=crates es es=target=ts go go-grpc c; do
  name=${generator%%=*}
  parameter=${generator#"$name"}
  flag="--${name}_out=${parameter#=}:"
  rm -rf theirs ours whole cached bare cache
  mkdir theirs ours whole cached bare
  if ! "$protoc" "-I$root" "-I$include" "${flag}theirs" "$@" 2>log; then
    if "$cproto" "--protoc=$protoc" "-I$root" "-I$include" "${flag}ours" "$@" 2>>log; then
      fail "$generator is refused by protoc alone: $(cat log)"
    fi
    echo "$generator: refused by both"
    sed 's/^/    /' log
    continue
  fi
  split=--split=$name
  command -v "protoc-gen-$name" >/dev/null || split=--jobs=3 # Built-in languages need no flag.
  compile --jobs=3 "$split" "${flag}ours" "$@"
  compile --jobs=1 "${flag}whole" "$@"
  compile --cache=cache --cache_key=1 "$split" "${flag}cached" "$@"
  rm -r cached
  compile --cache=cache --cache_key=1 "$split" "${flag}cached" --make_dirs "$@"
  quietly "$cproto" "--protoc=$protoc" "-I$root" "${flag}bare" "$@"
  count=$(find theirs -type f | wc -l)
  if ! { diff -r theirs ours && diff -r theirs whole && diff -r theirs cached; } >log; then
    head -n 20 log
    echo "$generator: FAILED, of $count files"
    status=1
  elif diff -r theirs bare >log; then
    echo "$generator: $count files, equal"
  else
    echo "$generator: $count files, equal only with INCLUDE as a root"
  fi
done
exit $status
