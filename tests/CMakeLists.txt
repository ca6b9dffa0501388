# pkg-config would answer for this machine, also to a cross compiler, and so serves as a hint only.
if(NOT CMAKE_CROSSCOMPILING)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(CMOCKA QUIET cmocka)
endif()
find_path(MMPAR_CMOCKA_HEADERS cmocka.h HINTS ${CMOCKA_INCLUDEDIR} REQUIRED)
find_library(MMPAR_CMOCKA_LIBRARY cmocka HINTS ${CMOCKA_LIBDIR} REQUIRED)

# A suite of which nothing ran shows as skipped. The single tests that were skipped are listed last.
file(WRITE ${PROJECT_BINARY_DIR}/CTestCustom.cmake
     "set(CTEST_CUSTOM_POST_TEST \"\\\"${CMAKE_COMMAND}\\\" -P list_skipped.cmake\")\n")
configure_file(list_skipped.cmake ${PROJECT_BINARY_DIR} COPYONLY)

add_library(test_tube STATIC unit/tube.c)
target_link_libraries(test_tube PUBLIC mmpar_serial ${MMPAR_CMOCKA_LIBRARY})
target_include_directories(test_tube SYSTEM PUBLIC ${MMPAR_CMOCKA_HEADERS})
file(GLOB unit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} unit/test_*.c)
foreach(source ${unit_tests})
  string(REGEX REPLACE "unit/test_(.*)\\.c" "\\1" name ${source})
  add_executable(test_${name} ${source})
  target_link_libraries(test_${name} PRIVATE test_tube)
  add_test(NAME unit_${name} COMMAND test_${name})
  set_tests_properties(unit_${name} PROPERTIES
                       SKIP_REGULAR_EXPRESSION "PASSED  . 0 test.* SKIPPED TEST.S.\n$")
endforeach()
if(MMPAR_UNIT_TESTS_ONLY)
  return()
endif()

# Programs that the Python tests start, and libraries that they preload.
find_package(MPI REQUIRED COMPONENTS C)
add_executable(spoil_cell parallel/spoil_cell.c)
target_link_libraries(spoil_cell PRIVATE mmpar_parallel)
add_library(count_collectives MODULE parallel/count_collectives.c)
target_link_libraries(count_collectives PRIVATE MPI::MPI_C)
add_library(stale_names MODULE cluster/stale_names.c)
set_target_properties(count_collectives stale_names PROPERTIES C_VISIBILITY_PRESET default)
add_executable(run_many verification/run_many.c)
target_link_libraries(run_many PRIVATE mmpar)
add_executable(two_simulations library/two_simulations.c)
target_link_libraries(two_simulations PRIVATE mmpar m)

find_program(first_python python3)
foreach(candidate ${MMPAR_PYTHON} ${first_python} /usr/bin/python3)
  execute_process(COMMAND ${candidate} -c "import h5netcdf, h5py, matplotlib, pytest, xarray"
                  RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(NOT failed AND NOT test_python)
    set(test_python ${candidate})
  endif()
endforeach()
if(NOT test_python)
  message(FATAL_ERROR "The tests need a Python with h5netcdf, h5py, matplotlib, pytest and xarray.")
endif()

file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
foreach(suite ${suites})
  string(REGEX REPLACE "/test_(.*)\\.py" "_\\1" name ${suite})
  add_test(NAME ${name} COMMAND ${test_python} -B -m pytest -q -rs -p no:cacheprovider ${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 77
                       ENVIRONMENT MMPAR_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()

# libFuzzer needs clang, and the readers compiled with its instrumentation.
option(MMPAR_FUZZ "Build the fuzz targets, with clang" OFF)
if(MMPAR_FUZZ)
  get_target_property(readers mmpar_serial SOURCES)
  list(TRANSFORM readers PREPEND ${PROJECT_SOURCE_DIR}/src/)
  foreach(name options table)
    add_executable(fuzz_${name} fuzz/fuzz_${name}.c ${readers})
    target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR}/include)
    target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(fuzz_${name} PRIVATE mmpar_numerics)
  endforeach()
endif()
