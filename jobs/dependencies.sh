#!/usr/bin/env bash
# Installs the Debian packages that are missing, and says so first. What the machine has already,
# through modules or PETSC_DIR for instance, is left alone.
#
#   jobs/dependencies.sh [build] [plot] [test] [ci]
set -euo pipefail

missing=()
lacks_arm64_cmocka=0
arm64_prefix=/usr/local/aarch64-linux-gnu

# need PACKAGES COMMAND...: the packages are missing unless the command succeeds.
need() {
  local packages
  read -ra packages <<<"$1"
  "${@:2}" >/dev/null 2>&1 || missing+=("${packages[@]}")
}

has_petsc() { [[ -d ${PETSC_DIR:-} ]] || pkg-config --exists petsc || pkg-config --exists PETSc; }
has_hdf5() { [[ -d ${HDF5_ROOT:-} ]] || command -v h5pcc; }
has_module() { python3 -c "import $1" || /usr/bin/python3 -c "import $1"; }
has_package() { dpkg-query -W -f '${Status}' "$1" | grep -q 'ok installed'; }

for group in "$@"; do
  case $group in
  build)
    need "gcc libc6-dev" command -v "${CC:-cc}"
    need make command -v make
    need cmake command -v cmake
    need pkg-config command -v pkg-config
    need "libopenmpi-dev" command -v mpicc
    need "openmpi-bin" command -v mpirun
    need libpetsc-real-dev has_petsc
    need libhdf5-openmpi-dev has_hdf5
    ;;
  plot)
    need "python3-h5py python3-matplotlib" has_module "h5py, matplotlib"
    ;;
  test)
    need libcmocka-dev pkg-config --exists cmocka
    need strace command -v strace
    need "python3-h5py python3-matplotlib python3-pytest python3-xarray python3-h5netcdf" \
      has_module "h5py, matplotlib, pytest, xarray, h5netcdf"
    need python3-mpi4py has_module "mpi4py, xarray"
    ;;
  ci)
    # MPICH is for its launcher. Open MPI has the higher priority among Debian's alternatives, so
    # with both installed, mpicc and mpirun remain Open MPI's.
    for package in clang clang-format clang-tidy libclang-rt-dev flake8 mypy shellcheck git file \
      dpkg-dev slurmctld slurmd slurm-client munge iproute2 libopenmpi-dev openmpi-bin mpich \
      gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user; do
      need "$package" has_package "$package"
    done
    [[ -f $arm64_prefix/include/cmocka.h ]] || lacks_arm64_cmocka=1
    ;;
  *)
    echo "usage: $0 [build] [plot] [test] [ci]" >&2
    exit 2
    ;;
  esac
done

as_root=()
((EUID == 0)) || as_root=(sudo)

install_missing() {
  if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-env}" >/dev/null; then
    echo "These Debian packages, or their like, are missing: ${missing[*]}" >&2
    echo "Install them or load their modules, then try again." >&2
    exit 1
  fi
  echo "Installing missing packages with apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Installing an arm64 package would add that architecture to the machine, and tie its own C library
# to the version of arm64's. So the package is only unpacked, from lists of its own.
unpack_arm64_cmocka() (
  echo "Unpacking Debian's cmocka for arm64 into $arm64_prefix"
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  cd "$scratch"
  mkdir -p lists/partial cache
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o "Dir::State::Lists=$scratch/lists" -o "Dir::Cache=$scratch/cache"
    -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update
  "${apt[@]}" download libcmocka0:arm64 libcmocka-dev:arm64
  for package in ./*.deb; do dpkg-deb --extract "$package" .; done
  "${as_root[@]}" mkdir -p "$arm64_prefix/lib" "$arm64_prefix/include"
  "${as_root[@]}" cp -P usr/lib/aarch64-linux-gnu/libcmocka.so* "$arm64_prefix/lib"
  "${as_root[@]}" cp usr/include/cmocka.h "$arm64_prefix/include"
)

if ((${#missing[@]})); then install_missing; fi
if ((lacks_arm64_cmocka)); then unpack_arm64_cmocka; fi
