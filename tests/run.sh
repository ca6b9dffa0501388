#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to ctest: -R unit, for example.
set -euo pipefail
# shellcheck source=jobs/common.sh
source "$(dirname "$0")/../jobs/common.sh"

"$root/jobs/dependencies.sh" build test
build "$root/build" -DMMPAR_TESTS=ON
cd "$root/build"
ctest --output-on-failure --no-tests=error -j "$(nproc)" "$@"
