#!/usr/bin/env bash
# Redraws the twelve figures of Degond, Dimarco and Mieussens with their split scheme: two for each
# case, each with the hybrid, kinetic and fluid models at four times.
#
#   jobs/paper_figures.sh [DIRECTORY [mmpar options]]
set -euo pipefail
# shellcheck source=jobs/common.sh
source "$(dirname "$0")/common.sh"
prepare_programs

directory=${1:-runs/paper}
mkdir -p "$directory"
number=0
for name in shock1 shock2 sod1 sod2 blast1 blast2; do
  runs=()
  for model in hybrid kinetic fluid; do
    runs+=("$directory/$name/$model")
    log=$directory/$name-$model.log
    mmpar -options_file "$root/cases/$name.opts" -scheme split -model $model "${@:2}" \
      -output "${runs[-1]}" >"$log" 2>&1 || { cat "$log" >&2 && exit 1; }
  done
  for fields in density,velocity temperature,h,knudsen,heat_flux; do
    printf -v figure '%s/figure_%02d_%s.png' "$directory" $((++number)) $name
    mmpar-plot "${runs[@]}" --fields $fields -o "$figure"
    echo "$figure"
  done
done
