# Finds MPI, PETSc and parallel HDF5.

if(MMPAR_UNIT_TESTS_ONLY)
  # The targets that link these are declared, but not built.
  add_library(MPI::MPI_C INTERFACE IMPORTED)
  add_library(PkgConfig::PETSC INTERFACE IMPORTED)
  return()
endif()

find_package(MPI REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
if(DEFINED ENV{PETSC_DIR})
  set(ENV{PKG_CONFIG_PATH}
      "$ENV{PETSC_DIR}/$ENV{PETSC_ARCH}/lib/pkgconfig:$ENV{PETSC_DIR}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
endif()
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET GLOBAL petsc>=3.18 PETSc>=3.18)

set(HDF5_PREFER_PARALLEL ON)
# If h5pcc calls the libraries by other names, as in Debian's HDF5 2, FindHDF5 needs these defined.
# It uses them only for targets that mmpar does not link.
set(HDF5_C_LIBRARY "")
set(HDF5_C_HL_LIBRARY "")
if(HDF5_DIR)
  # HDF5's own package files refuse a request for any release but theirs.
  find_package(HDF5 REQUIRED COMPONENTS C HL)
else()
  find_package(HDF5 1.10.2 REQUIRED COMPONENTS C HL)
endif()

# The variable that tells of MPI has three names among the releases of HDF5 and CMake, so the header
# is asked instead. The answer is not cached, since the user may come back with another HDF5.
try_compile(hdf5_has_mpi ${CMAKE_CURRENT_BINARY_DIR} ${CMAKE_CURRENT_LIST_DIR}/hdf5_probe.c
            CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${HDF5_INCLUDE_DIRS}"
            LINK_LIBRARIES ${HDF5_LIBRARIES} MPI::MPI_C OUTPUT_VARIABLE compiler_output)
if(NOT hdf5_has_mpi AND compiler_output MATCHES "this HDF5 is serial")
  message(FATAL_ERROR "The HDF5 found is serial: ${HDF5_INCLUDE_DIRS}\nSet HDF5_ROOT to one that "
                      "was built with MPI, and use a new build directory.")
elseif(NOT hdf5_has_mpi)
  message(FATAL_ERROR "The HDF5 found is too old, or does not link with the MPI found. Load "
                      "modules that were built for each other, and use a new build directory.\n"
                      "${compiler_output}")
endif()
