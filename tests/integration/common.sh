# shellcheck shell=sh
# What the integration scripts share. Each takes the path of cproto as its first argument, and runs
# in a fresh folder that holds a copy of project/.
set -eu

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

absolute() {
  test -e "$1" || fail "$1 does not exist"
  echo "$(cd "$(dirname "$1")" && pwd)/$(basename "$1")"
}

need() {
  for tool; do
    command -v "$tool" >/dev/null || fail "$tool is not installed"
  done
}

# Keeps a command's output in ./log, and shows it only if the command fails.
quietly() {
  "$@" >log 2>&1 || {
    cat log >&2
    fail "$*"
  }
}

enter_project() {
  here=$(cd "$(dirname "$0")" && pwd)
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  cp -R "$here/project/." "$work"
  cd "$work"
}

test $# -ge 1 || fail "the first argument is the path of cproto; see the top of $0"
cproto=$(absolute "$1")
