#!/usr/bin/env bash
# A parameter sweep as a job array: task k gives the option its k-th value, counted from 0, and
# writes to CASE_OPTION/VALUE. Each task requeues itself like jobs/run.sbatch.
#
#   sbatch --array=0-2 jobs/sweep.sbatch CASE.opts OPTION VALUE... [-- mmpar options]
#
#SBATCH --job-name=mmpar-sweep
#SBATCH --ntasks=4
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
# Slurm runs a copy of this script, but knows where the original lies.
original=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=\(.*\.sbatch\).*/\1/p' | sed -n 1p)
# shellcheck source=jobs/slurm.sh
source "${MMPAR_JOBS:-$(dirname "$original")}/slurm.sh"

case_file=${1:?give a case, an option and its values} option=${2:?give an option and its values}
option=${option#-}
shift 2
values=()
while (($#)) && [[ $1 != -- ]]; do
  values+=("$1")
  shift
done
if [[ -z ${SLURM_ARRAY_TASK_ID:-} ]] || ((SLURM_ARRAY_TASK_ID >= ${#values[@]})); then
  echo "There are ${#values[@]} values; submit with --array=0-$((${#values[@]} - 1))." >&2
  exit 2
fi
value=${values[SLURM_ARRAY_TASK_ID]}
name=$(basename "$case_file")
run_case -options_file "$case_file" "${@:2}" "-$option=$value" "-output=${name%.*}_$option/${value//\//_}"
