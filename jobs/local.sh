#!/usr/bin/env bash
# Builds mmpar if need be, runs a case on this machine, and draws it.
#
#   [RANKS=n] jobs/local.sh CASE.opts [mmpar options]
set -euo pipefail
# shellcheck source=jobs/common.sh
source "$(dirname "$0")/common.sh"

if (($# == 0)); then
  echo "usage: [RANKS=n] $0 CASE.opts [mmpar options]" >&2
  exit 2
fi
prepare_programs

log=$(mktemp)
trap 'rm -f "$log"' EXIT
cores=$(nproc)
launch "${RANKS:-$((cores < 4 ? cores : 4))}" mmpar -options_file "$@" | tee "$log"

# -help and -dry_run leave nothing to draw. The header names the output directory, and -tolerance
# may print several.
grep -qE 'Finished (at|in the steady state)' "$log" || exit 0
output=$(sed -n 's/^  output      //p' "$log" | tail -n 1)
[[ $output == /* ]] || output=./$output
if mmpar-plot "$output" -o "$output/profiles.png"; then
  echo "  pictures    $output/profiles.png"
  grep -q 'Finished at' "$log" || exit 0 # the map of zones needs more than one time
  mmpar-plot "$output" --kind map -o "$output/zones.png" && echo "              $output/zones.png"
fi
exit 0
