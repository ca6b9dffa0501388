#!/usr/bin/env bash
# One case on 64 ranks. Near its time limit the job checkpoints, requeues itself and goes on.
#
#   sbatch jobs/run.sbatch CASE.opts [mmpar options]
#
#SBATCH --job-name=mmpar
#SBATCH --ntasks=64
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
# Slurm runs a copy of this script, but knows where the original lies.
original=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=\(.*\.sbatch\).*/\1/p' | sed -n 1p)
# shellcheck source=jobs/slurm.sh
source "${MMPAR_JOBS:-$(dirname "$original")}/slurm.sh"

run_case -options_file "${1:?give a case, such as cases/sod1.opts}" "${@:2}"
