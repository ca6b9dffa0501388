# shellcheck shell=bash
# What the Slurm jobs share: the site's settings, and running a case across time limits.

# shellcheck source=jobs/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
# shellcheck source=jobs/site.sh
source "${MMPAR_SITE:-$root/jobs/site.sh}"
MMPAR_BIN=$(program_directory)
export MMPAR_BIN

# Prints the options that tell mmpar how long the job has left, if it has a limit.
walltime_options() {
  local left
  left=$(squeue --noheader --jobs "$(own_job)" --format %L)
  [[ $left =~ ^[0-9:-]+$ && $left != 0:00 ]] && echo "-walltime $left"
  return 0
}

own_job() {
  if [[ -n ${SLURM_ARRAY_JOB_ID:-} ]]; then
    echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
  else
    echo "$SLURM_JOB_ID"
  fi
}

# exit_code_in LOG: prints mmpar's exit code, going by what it printed.
exit_code_in() {
  if grep -q 'Stopped at t = ' "$1"; then
    echo 75
  elif grep -q 'Finished at t = ' "$1"; then
    echo 0
  else
    echo 3
  fi
}

# run_case OPTION...: runs mmpar on all tasks. If it stops with a checkpoint, requeues the job, which
# then resumes. mmpar stops by its own clock, or when Slurm's warning reaches this shell.
run_case() {
  local launcher walltime resume=() requeues=${SLURM_RESTART_COUNT:-0} code=0
  read -ra launcher <<<"${MMPAR_LAUNCHER:-mpirun}"
  read -ra walltime <<<"$(walltime_options)"
  ((requeues == 0)) || resume=(-restart auto)

  local scratch
  scratch=$(mktemp -d)
  mkfifo "$scratch/output"
  tee "$scratch/log" <"$scratch/output" &
  local copier=$!
  "${launcher[@]}" -n "$SLURM_NTASKS" "$MMPAR_BIN/mmpar" "${walltime[@]}" "$@" "${resume[@]}" \
    >"$scratch/output" &
  local process=$! interrupted=1 signalled=0
  trap 'interrupted=1 signalled=1; kill -USR1 $process' USR1
  while ((interrupted)); do # a signal ends the wait, but not the run
    interrupted=0 code=0
    wait $process || code=$?
  done
  trap '' USR1
  wait $copier || true
  # Once MPICH's launcher has passed a signal on, it may report success whatever the ranks return.
  if ((signalled && code == 0)); then code=$(exit_code_in "$scratch/log"); fi
  rm -r "$scratch"

  if ((code == 75 && requeues < ${MMPAR_MOST_REQUEUES:-100})); then
    echo "Requeueing job $(own_job) to go on from its checkpoint."
    scontrol requeue "$(own_job)"
  fi
  return "$code"
}
