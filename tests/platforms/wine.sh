# shellcheck shell=bash disable=SC2154
# Running Windows programs under Wine. It needs `top` and toolchains.sh.

export WINEPREFIX=$tool_cache/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree=;mshtml='
export LC_ALL=C.UTF-8 # Or arguments beyond ASCII are garbled.

# Without a server that stays, each call would take seconds. The caller runs stop_wine at its end.
start_wine() {
  "$top/tests/install-packages" wine wine64
  mkdir -p "$WINEPREFIX"
  {
    wineserver --persistent || true # It fails if one is running.
    wine wineboot
  } </dev/null >/dev/null 2>&1

  # Wine looks here for shared folders, so \\files\top\a is this machine's /a, as is Z:\a.
  mkdir -p "$WINEPREFIX/dosdevices/unc/files"
  ln -sfn / "$WINEPREFIX/dosdevices/unc/files/top"
}

stop_wine() {
  wineserver --kill || true
}

# write_launcher FILE PROGRAM: a script that runs PROGRAM for a case, which gives it only a PATH.
write_launcher() {
  cat >"$1" <<END
#!/bin/bash
export WINEPREFIX='$WINEPREFIX' WINEDEBUG=-all WINEDLLOVERRIDES='$WINEDLLOVERRIDES' LC_ALL=$LC_ALL
export WINEPATH=\${PATH//:/;}
exec '$(command -v wine)' '$2' "\$@"
END
  chmod +x "$1"
}

# write_list_translator FILE LAUNCHER: a script that runs LAUNCHER with ";" for ":" in
# lists of paths, so that cases which were written for POSIX mean the same.
write_list_translator() {
  cat >"$1" <<END
#!/bin/bash
words=()
flags='(-I|--proto_path|--descriptor_set_in)'
for word; do
  [[ \$word =~ ^\$flags || \$previous =~ ^\$flags\$ ]] && word=\${word//:/;}
  previous=\$word
  words+=("\$word")
done
. '$2' "\${words[@]}"
END
  chmod +x "$1"
}
