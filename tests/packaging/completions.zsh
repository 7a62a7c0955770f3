# Usage: zsh -f completions.zsh PREFIX
# Presses Tab in a real bash and a real zsh, with the completions that are installed under PREFIX.
zmodload zsh/zpty
prefix=$1
mkdir -p typing/{schemas,bin}
cd typing
touch schemas/order.proto bin/protoc-gen-sample
chmod +x bin/protoc-gen-sample
export PATH=$PWD/bin:$prefix/bin:$PATH TERM=dumb HOME=$PWD INPUTRC=/dev/null

# What is typed, and what the line is after Tab and an underscore.
cases=(
  'brea'                          'breaking _'
  '--include_i'                   '--include_imports _'
  '--descriptor_set_o'            '--descriptor_set_out=_'
  '--kotlin_ou'                   '--kotlin_out=_'
  '--sample_op'                   '--sample_opt=_'
  '--color=al'                    '--color=always _'
  '--color ne'                    '--color never _'
  '--no_warn=unused_i'            '--no_warn=unused_import _'
  '--error_format=sa'             '--error_format=sa_'
  'breaking --error_format=sa'    'breaking --error_format=sarif _'
  'breaking --level=w'            'breaking --level=wire _'
  'breaking --include_i'          'breaking --include_i_'
  'convert --fr'                  'convert --from=_'
  'schemas/or'                    'schemas/order.proto _'
  '-o x schemas/or'               '-o x schemas/order.proto _'
  '-oschemas/or'                  '-oschemas/order.proto _'
  '--proto_path=schemas/or'       '--proto_path=schemas/order.proto _'
)

# try SHELL SETUP
try() {
  local typed expected output
  zpty shell $1
  zpty -w shell "$2; cproto() { echo \"<\$*>\" | tr '<>' '{}'; }; echo READY\$((1))"
  zpty -r shell output '*READY1*'
  for typed expected in $cases; do
    zpty -w shell "cproto $typed"$'\t'_
    zpty -r shell output '*{*}*'
    if [[ $output != *"{$expected}"* ]]; then
      print -ru2 "FAILED: in $1, \"$typed\" did not become \"$expected\": $output"
      exit 1
    fi
  done
  zpty -d shell
}

try 'bash --norc' "source ${(q)prefix}/share/bash-completion/completions/cproto"
try 'zsh -f' "fpath+=${(q)prefix}/share/zsh/site-functions; autoload compinit; compinit -D -u"
