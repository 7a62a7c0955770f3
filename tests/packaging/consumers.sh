# shellcheck shell=bash disable=SC2154
# Checks that build the project in consumer/ against cproto, for ./run.

check_pkg_config() {
  local -x PKG_CONFIG_PATH
  PKG_CONFIG_PATH=$(echo "$1"/lib*/pkgconfig)
  local strict=(-Wall -Wextra -Wpedantic -Werror) shared static
  read -ra shared < <(pkg-config --cflags --libs cproto)
  read -ra static < <(pkg-config --cflags --libs --static cproto)
  quietly c++ -std=c++11 "${strict[@]}" -x c++ "$here/consumer/main.c" "${shared[@]}" -o from-c++
  quietly cc -std=c99 "${strict[@]}" -static "$here/consumer/main.c" "${static[@]}" -o from-c
  LD_LIBRARY_PATH=$(pkg-config --variable=libdir cproto) quietly ./from-c++
  quietly ./from-c
  quietly "$(pkg-config --variable=cproto cproto)" --version
}

# Prints what cproto was run for. Fails if the build does.
rebuild() {
  quietly cmake --build "$out"
  sed -n 's/.*Running cproto for //p' log | sed 's/-[0-9a-f]*\.stamp//' | LC_ALL=C sort | xargs
}

# Files that change within one tick of the clock would look as old as their outputs.
change() {
  sleep 0.05
  echo "$2" >>"$in/proto/shop/$1"
}

# build_consumer CMAKE_ARGUMENT...: the folders have blanks in their names, which depfiles must escape.
build_consumer() {
  rm -rf "$in" "$out"
  cp -R "$here/consumer" "$in"
  cp -R "$schemas" "$in/proto"
  quietly cmake -S "$in" -B "$out" "$@"
  expect 'cpp/shop/order.pb.h cpp/shop/stock.pb.h plugged-sample shop.pb' rebuild
  quietly "$out/with_shared"
  quietly "$out/with_static"
  quietly "$cproto" -I "$in/proto" --include_imports -o expected.pb shop/{order,stock}.proto
  cmp expected.pb "$out/shop.pb" || fail "cproto_generate() made another set"
  quietly grep -w Order "$out/cpp/shop/order.pb.cc"
  expect ok cat "$out/plugged/made"
}

in='the consumer'
out='its build'

check_find_package() {
  build_consumer -G "$2" "-DCMAKE_PREFIX_PATH=$1"
  expect '' rebuild
  change price.proto 'message Tax {}' # Only imported.
  expect 'cpp/shop/order.pb.h plugged-sample shop.pb' rebuild
  quietly grep Tax "$out/shop.pb"
  change stock.proto 'import "shop/price.proto";'
  expect 'cpp/shop/stock.pb.h shop.pb' rebuild
  change price.proto 'message Fee {}'
  expect 'cpp/shop/order.pb.h cpp/shop/stock.pb.h plugged-sample shop.pb' rebuild
  expect '' rebuild
  change price.proto 'message Fee {}'
  ! cmake --build "$out" >log 2>&1 || fail "a broken import did not fail the build"
  grep -q 'price.proto:[0-9]*:9: ' log || fail "the build did not show the error: $(cat log)"
}

# refuses ARGUMENTS MESSAGE
refuses() {
  mkdir -p refused
  printf '%s\n' 'cmake_minimum_required(VERSION 3.20)' 'project(refused NONE)' \
    'find_package(cproto REQUIRED)' "cproto_generate($1)" >refused/CMakeLists.txt
  ! cmake -S refused -B refused/build >log 2>&1 || fail "cproto_generate($1) was accepted"
  [[ $(tr -s ' \n' ' ' <log) == *"$2"* ]] || fail "cproto_generate($1) said: $(cat log)"
}

check_generate_refusals() {
  local -x CMAKE_PREFIX_PATH=$1
  refuses 'a.proto' 'cproto_generate: unknown arguments: a.proto'
  refuses 'TARGET t LANGUAGE cpp' 'cproto_generate: TARGET and PROTOS are needed'
  refuses 'TARGET t PROTOS a.proto' 'cproto_generate: give either DESCRIPTOR_SET or LANGUAGE'
  refuses 'TARGET t PROTOS ../a.proto LANGUAGE cpp' 'a.proto is under none of the IMPORT_DIRS'
}

check_fetch_content() {
  build_consumer -G Ninja "-DORIGIN=$1" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
  [[ $(cd "$out" && ctest --show-only) == *'Total Tests: 0'* ]] || fail "the parent got our tests"
  quietly grep -x 'CMAKE_BUILD_TYPE:STRING=' "$out/CMakeCache.txt"
  ! grep -E -- ' -(O|W|flto)' "$out/compile_commands.json" || fail "flags were forced"
  ! grep -E -- ' -(std|f|D_).*consumer/main.c' "$out/compile_commands.json" || fail "flags leaked"
  quietly cmake --install "$out" --prefix "$work/from-parent"
  [[ ! -e from-parent ]] || fail "the parent installs our files"
}
