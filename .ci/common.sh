# shellcheck shell=bash
# Sourced by every step.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Steps call Maven in the manual's own words: ManualTest counts those commands as run.
mvn() {
  command mvn --batch-mode --no-transfer-progress \
    -Dunsaddle.requireNative="${require_native:-true}" "$@"
}

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# expect PATTERN COMMAND...: the command succeeds, and its output has the pattern.
expect() {
  local pattern=$1 output
  shift
  output=$("$@") || fail "$* exited $?: $output"
  grep -qE "$pattern" <<< "$output" || fail "$* did not print $pattern: $output"
}

# Files that match the patterns, committed or not.
files() { git ls-files --cached --others --exclude-standard "$@"; }
