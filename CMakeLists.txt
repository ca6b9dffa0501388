cmake_minimum_required(VERSION 3.18)
project(mmpar VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Parallel micro-macro solver for one-dimensional rarefied gas flow")

option(MMPAR_TESTS "Build the tests, which need cmocka and pytest" OFF)
option(MMPAR_UNIT_TESTS_ONLY "Build the unit tests alone, without MPI, PETSc or HDF5" OFF)
option(MMPAR_WERROR "Treat warnings as errors" OFF)
option(MMPAR_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
# The build tree is laid out like an installation.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(cmake/floating_point.cmake)
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wno-missing-field-initializers
                    -Wno-psabi)
add_compile_definitions(_GNU_SOURCE MMPAR_VERSION="${PROJECT_VERSION}")
if(MMPAR_WERROR)
  add_compile_options(-Werror)
endif()
if(MMPAR_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

if(MMPAR_UNIT_TESTS_ONLY)
  add_subdirectory(src EXCLUDE_FROM_ALL)
else()
  add_subdirectory(src)
endif()
target_sources(mmpar_parallel PRIVATE src/run/memory.c)

if(MMPAR_TESTS OR MMPAR_UNIT_TESTS_ONLY)
  enable_testing()
  add_subdirectory(tests)
endif()
