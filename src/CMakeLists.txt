# The layers, from the bottom up. Each sees only the libraries that it links.

include(${PROJECT_SOURCE_DIR}/cmake/numerics.cmake)

# ---- input and the choice of cuts: no MPI, PETSc or HDF5 either

file(GLOB input_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} status/*.c input/*.c)
set(balancer_files parallel/balancer.c parallel/cuts.c)
add_library(mmpar_serial STATIC ${input_files} ${balancer_files})
target_include_directories(mmpar_serial PUBLIC ../include)
target_link_libraries(mmpar_serial PUBLIC mmpar_numerics)

# ---- parallel, io and run

include(${PROJECT_SOURCE_DIR}/cmake/libraries.cmake)

file(GLOB_RECURSE parallel_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     parallel/*.c io/*.c run/*.c)
list(REMOVE_ITEM parallel_files ${balancer_files})
add_library(mmpar_parallel OBJECT ${parallel_files})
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
add_subdirectory(python)
add_subdirectory(package)
