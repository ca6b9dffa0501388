#!/usr/bin/env bash
# The strong-scaling sweep, on 1, 2, 4, ... of the job's tasks.
#
#   sbatch jobs/scaling.sbatch CASE.opts [options of jobs/scaling.py] [-- mmpar options]
#
#SBATCH --job-name=mmpar-scaling
#SBATCH --ntasks=64
#SBATCH --time=02:00:00
#SBATCH --exclusive
set -euo pipefail
# Slurm runs a copy of this script, but knows where the original lies.
original=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=\(.*\.sbatch\).*/\1/p' | sed -n 1p)
# shellcheck source=jobs/slurm.sh
source "${MMPAR_JOBS:-$(dirname "$original")}/slurm.sh"

exec "${MMPAR_PYTHON:-python3}" "$root/jobs/scaling.py" --cores "$SLURM_NTASKS" "$@"
