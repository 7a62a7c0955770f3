# Hooks for the pre-commit framework. They run the cproto that is on the PATH.
#
# None takes file names: some lint rules compare files with each other, a deleted file would not be
# passed, and the configuration says which files count.
- id: cproto-lint
  name: cproto lint
  description: Checks the style of .proto files, and fixes what it safely can.
  entry: cproto lint --fix
  language: system
  files: \.proto$
  pass_filenames: false

- id: cproto-format
  name: cproto format
  description: Formats .proto files.
  entry: cproto format --write
  language: system
  files: \.proto$
  pass_filenames: false

# It decides for itself whether to run, since a commit that only deletes a file matches no pattern.
- id: cproto-breaking
  name: cproto breaking
  description: Refuses changes that break compatibility with the last commit.
  entry: >-
    sh -c 'git diff --cached --quiet -- "*.proto" ||
    ! git rev-parse --quiet --verify HEAD >/dev/null ||
    cproto breaking --against=git:HEAD "$@"' cproto-breaking
  language: system
  always_run: true
  pass_filenames: false
