# shellcheck shell=bash
# What the scripts that run mmpar on this machine share. They live in a checkout, or in the
# share/mmpar of an installation.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

if ((EUID == 0)); then
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi

# launch RANKS COMMAND...: starts the ranks on this machine, though they may outnumber its cores.
# Open MPI must be told so, by an option that MPICH's mpirun refuses.
launch() {
  if mpirun_is_open_mpis; then
    mpirun --oversubscribe -n "$@"
  else
    mpirun -n "$@"
  fi
}

mpirun_is_open_mpis() { [[ $(mpirun --version 2>&1) =~ Open\ ?(MPI|RTE) ]]; }

# Prints the directory that holds mmpar and mmpar-plot.
program_directory() {
  if [[ -n ${MMPAR_BIN:-} ]]; then
    echo "$MMPAR_BIN"
  elif [[ -f $root/CMakeLists.txt ]]; then
    echo "$root/build/bin"
  else
    echo "$root/../../bin"
  fi
}

# build DIRECTORY [CMAKE OPTION...]: prints the compiler's output only if it fails.
build() {
  local directory=$1
  echo "Building in $directory"
  mkdir -p "$directory"
  if ! { cmake -S "$root" -B "$directory" "${@:2}" && cmake --build "$directory" -j "$(nproc)"; } \
    >"$directory/build.log" 2>&1; then
    cat "$directory/build.log" >&2
    return 1
  fi
}

# In a checkout, installs what is missing and builds. Then puts the programs on PATH.
prepare_programs() {
  if [[ -z ${MMPAR_BIN:-} && -f $root/CMakeLists.txt ]]; then
    "$root/jobs/dependencies.sh" build
    "$root/jobs/dependencies.sh" plot || echo "Going on without pictures." >&2
    build "$root/build"
  fi
  PATH=$(program_directory):$PATH
}
