# shellcheck shell=bash disable=SC2154
# Checks of installed files and of packages, for ./run.

# expect TEXT COMMAND...: the command prints just that.
expect() {
  local actual
  actual=$("${@:2}") || fail "${*:2}"
  [[ $actual == "$1" ]] || fail "${*:2} gave \"$actual\", not \"$1\""
}

compile_sample() {
  "$1" -I "$schemas" -I "$here/../../testdata/convert" --include_imports --include_source_info \
    -o "$2" shop/order.proto sample.proto google/protobuf/{cpp,java}_features.proto
}

check_program() {
  compile_sample "$cproto" expected.pb
  compile_sample "$1" actual.pb
  cmp expected.pb actual.pb || fail "$1 gives other bytes"
  rm actual.pb
  [[ $(readelf --program-headers "$1") != *INTERP* ]] || fail "$1 is not linked statically"
}

check_archive() {
  mkdir from-archive
  tar -xf "$1" -C from-archive --strip-components=1
  check_program from-archive/bin/cproto
  diff <(cd prefix && find . | sort) <(cd from-archive && find . | sort) ||
    fail "the archive differs from the install"
}

check_deb() {
  expect cproto-protobuf dpkg-deb --field "$1" Package
  expect cproto dpkg-deb --field "$1" Conflicts
  [[ $(dpkg-deb --field "$1" Depends) == libc6* ]] || fail "the .deb does not depend on libc6"
  dpkg-deb --extract "$1" from-deb
  check_program from-deb/usr/bin/cproto
  quietly ls from-deb/usr/share/{zsh/vendor-completions/_cproto,doc/cproto-protobuf/copyright}
  [[ ! -e from-deb/usr/bin/protoc ]] || fail "the .deb has a protoc that nobody asked for"
  check_pkg_config "$work/from-deb/usr"
}

check_protoc_link() {
  expect 'cproto, protobuf-compiler' dpkg-deb --field "$1" Conflicts
  dpkg-deb --extract "$1" from-linked
  expect cproto readlink from-linked/usr/bin/protoc
  check_program from-linked/usr/bin/protoc
}

global_symbols() {
  nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | sort
}

check_exports() {
  local declared
  declared=$(sed -n 's/^CPROTO_API.*[ *]\(cproto_[a-z_]*\)(.*/\1/p' prefix/include/cproto/*.h | sort)
  [[ $declared == *cproto_compile* ]] || fail "the header's functions were not found"
  expect "$declared" global_symbols "$1/libcproto.a"
  expect "$declared" global_symbols --dynamic "$1/libcproto.so"
  [[ $(readelf --dynamic "$1/libcproto.so") == *'soname: [libcproto.so.0]'* ]] || fail "no soname"
  [[ $(readelf --sections --wide "$1/libcproto.a") != *.gnu.lto* ]] || fail "LTO code is installed"
}

check_missing_objcopy() {
  cp "$1/libcproto.a" copy.a
  quietly cmake "-DARCHIVE=$work/copy.a" -DLINKER=ld -DOBJCOPY=CMAKE_OBJCOPY-NOTFOUND -DAR=ar \
    -P "$here/../../src/packaging/localise.cmake"
  grep -qF 'libcproto.a works, but its inner names stay global' log || fail "no warning: $(cat log)"
  cmp "$1/libcproto.a" copy.a || fail "the archive was changed"
}

# Each command has all the flags of its --help in its part of the man page and of each completion.
check_manuals() {
  local share=$1/share command flag part
  MANWIDTH=200 LC_ALL=C man --warnings --local-file "$share/man/man1/cproto.1" >man.txt 2>log
  expect '' cat log
  for command in '' $("$cproto" --help | sed -n 's/^  cproto \([a-z]*\) .*/\1/p'); do
    local title=${command:+CPROTO ${command^^}}
    sed -n "/^${title:-DESCRIPTION}\$/,/^[A-Z]/p" man.txt >man.part
    grep "^  '$command') flags=" "$share/bash-completion/completions/cproto" >bash.part
    sed -n "/^  '$command')/,/^    ) ;;/{s/'\${^names}'/NAME/;p}" \
      "$share/zsh/site-functions/_cproto" >zsh.part
    for flag in $("$cproto" ${command:+"$command"} --help | grep -oE '^  (-., )?--[A-Za-z_-]+' |
      grep -o -- '--.*'); do
      for part in man bash zsh; do
        grep -qw -- "$flag" $part.part || fail "$part lacks cproto $command $flag"
      done
    done
  done
  zsh -f "$here/completions.zsh" "$work/$1"
}
