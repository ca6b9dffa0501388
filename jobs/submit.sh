#!/usr/bin/env bash
# sbatch with the settings of jobs/site.sh.
#
#   jobs/submit.sh [sbatch options] jobs/run.sbatch CASE.opts [mmpar options]
set -euo pipefail
MMPAR_JOBS=$(cd "$(dirname "$0")" && pwd)
export MMPAR_JOBS
# shellcheck source=jobs/site.sh
source "${MMPAR_SITE:-$MMPAR_JOBS/site.sh}"
exec sbatch "$@"
