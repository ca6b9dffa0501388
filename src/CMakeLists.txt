# The layers, from the bottom up. Each sees only the libraries that it links.

include(${PROJECT_SOURCE_DIR}/cmake/numerics.cmake)

# ---- input and the choice of cuts: no MPI, PETSc or HDF5 either

set(input_files
  status/status.c input/case_flow.c input/case_method.c input/number.c input/option_changes.c
  input/option_list.c input/option_names.c input/option_table.c input/petsc_options.c
  input/profile.c input/schedule.c input/settings.c input/table.c input/table_header.c
  input/table_row.c input/tecplot.c input/text.c input/units.c)
add_library(mmpar_serial STATIC ${input_files} parallel/balancer.c parallel/cuts.c)
target_include_directories(mmpar_serial PUBLIC ../include)
target_link_libraries(mmpar_serial PUBLIC mmpar_numerics)

# ---- parallel, io and run

include(${PROJECT_SOURCE_DIR}/cmake/libraries.cmake)

add_library(mmpar_parallel OBJECT
  parallel/domain.c parallel/migrate.c parallel/monitor.c parallel/communicator.c
  parallel/partition.c parallel/timing.c parallel/totals.c
  io/archive_read.c io/archive_write.c io/checkpoint.c io/directory.c io/fields.c io/file.c
  io/checkpoint_exterior.c
  io/hdf5_access.c io/history.c io/json.c io/lock.c io/series.c io/snapshot.c io/xdmf.c
  run/setup/capacity.c run/setup/initial_source.c run/setup/initial_state.c run/setup/invocation.c
  run/setup/memory.c run/setup/petsc_session.c run/setup/restart.c run/setup/setup.c
  run/setup/solution.c
  run/output/advice.c run/output/closing.c run/output/console.c run/output/figures.c
  run/output/interrupts.c run/output/output.c run/output/progress_bar.c run/output/summary.c
  run/output/takeover.c run/output/warnings.c
  run/march/burst.c run/march/cadence.c run/march/diagnostics.c run/march/loop.c run/march/march.c
  run/march/rebalance.c run/march/step.c
  run/api.c)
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
