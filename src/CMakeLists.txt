# The layers, from the bottom up. Each sees only the libraries that it links.

# ---- physics and scheme: plain arrays, no MPI, PETSc or HDF5

add_library(mmpar_numerics STATIC
  physics/gas.c physics/riemann.c physics/velocity_grid.c
  scheme/boundary.c scheme/scheme.c scheme/slab.c scheme/survey.c scheme/tiles.c
  scheme/velocity_choice.c scheme/zones.c)
target_include_directories(mmpar_numerics PUBLIC .)
target_link_libraries(mmpar_numerics PUBLIC m)

# The kernels are compiled once for each instruction set.
function(add_kernels name)
  list(TRANSFORM kernel_files PREPEND scheme/kernels/)
  add_library(mmpar_${name} OBJECT ${kernel_files})
  target_include_directories(mmpar_${name} PRIVATE .)
  target_compile_options(mmpar_${name} PRIVATE ${ARGN})
  target_sources(mmpar_numerics PRIVATE $<TARGET_OBJECTS:mmpar_${name}>)
endfunction()
set(kernel_files cells.c criterion.c euler.c high_order.c published.c published_fluid.c select.c
                 stream.c)
add_kernels(portable)
include(CheckLibraryExists)
check_library_exists(mvec _ZGVeN8v_exp "" MMPAR_HAVE_X86_LIBMVEC)
if(MMPAR_HAVE_X86_LIBMVEC)
  add_kernels(avx2 -DSIMD_AVX2 -mavx2 -mfma)
  add_kernels(avx512 -DSIMD_AVX512 -mavx512f -mavx512dq -mfma)
  target_compile_definitions(mmpar_numerics PRIVATE MMPAR_X86_KERNELS)
  target_link_libraries(mmpar_numerics PUBLIC mvec)
endif()

# ---- input and the choice of cuts: likewise

set(input_files
  status/status.c input/case_flow.c input/case_method.c input/number.c input/option_list.c
  input/option_names.c input/option_table.c input/profile.c input/schedule.c input/settings.c
  input/table.c input/text.c)
add_library(mmpar_serial STATIC ${input_files} parallel/balancer.c parallel/cuts.c)
target_include_directories(mmpar_serial PUBLIC ../include)
target_link_libraries(mmpar_serial PUBLIC mmpar_numerics)

# ---- parallel, io and run

find_package(MPI REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
if(DEFINED ENV{PETSC_DIR})
  set(ENV{PKG_CONFIG_PATH}
      "$ENV{PETSC_DIR}/$ENV{PETSC_ARCH}/lib/pkgconfig:$ENV{PETSC_DIR}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
endif()
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET GLOBAL petsc>=3.18 PETSc>=3.18)
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 1.10.2 REQUIRED COMPONENTS C HL)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "The HDF5 found is serial. Set HDF5_ROOT to one that was built with MPI.")
endif()

add_library(mmpar_parallel OBJECT
  parallel/domain.c parallel/migrate.c parallel/monitor.c parallel/team.c
  io/archive_read.c io/archive_write.c io/checkpoint.c io/directory.c io/fields.c io/file.c
  io/hdf5_access.c io/history.c io/json.c io/snapshot.c io/xdmf.c
  run/advice.c run/api.c run/burst.c run/capacity.c run/console.c run/loop.c run/output.c
  run/petsc_session.c run/rebalance.c run/resume.c run/setup.c run/step.c run/summary.c
  run/totals.c run/watch.c)
target_include_directories(mmpar_parallel SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
target_link_libraries(mmpar_parallel PUBLIC mmpar_serial MPI::MPI_C PkgConfig::PETSC
                                            ${HDF5_HL_LIBRARIES} ${HDF5_LIBRARIES})

add_library(mmpar SHARED)
target_link_libraries(mmpar PUBLIC MPI::MPI_C PRIVATE mmpar_parallel)
target_include_directories(mmpar PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_options(mmpar PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(mmpar PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

# ---- programs

add_executable(mmpar_program main.c)
target_link_libraries(mmpar_program PRIVATE mmpar)
set_target_properties(mmpar_program PROPERTIES OUTPUT_NAME mmpar)

add_executable(mmpar_replay replay.c)
target_link_libraries(mmpar_replay PRIVATE mmpar_serial)
set_target_properties(mmpar_replay PROPERTIES OUTPUT_NAME mmpar-replay)

add_subdirectory(plot)
add_subdirectory(package)
