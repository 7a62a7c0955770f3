#!/bin/sh
# Usage: editors.sh CPROTO
# Runs Neovim and Emacs, without a display, against `cproto lsp`. On Debian and Ubuntu it installs
# them first.
. "$(dirname "$0")/common.sh"
"$(dirname "$0")/../install-packages" neovim emacs-nox elpa-eglot git
need nvim emacs git timeout
enter_project

# The editors start `cproto` as the manual has them do, and keep their own files in this folder.
mkdir .bin
ln -s "$cproto" .bin/cproto
export PATH="$work/.bin:$PATH" HOME="$work/.home" XDG_CACHE_HOME="$work/.cache"
mkdir "$HOME"
git init -q .

quietly timeout 60 nvim --headless -u NONE -i NONE -n proto/shop/order.proto \
  -c "luafile $here/editors/neovim.lua" </dev/null
echo "neovim: passed"

quietly timeout 60 emacs --batch -l "$here/editors/eglot.el" </dev/null
echo "eglot: passed"
