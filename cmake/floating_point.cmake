# A cell must get the same bits from every loop that may compute it, and a NaN must be seen. So each
# operation is rounded to a double, once and in the order written, whatever the compiler's habits
# and the user's flags. These options come after those flags and undo them.

include(CheckCCompilerFlag)

# Appends to a list those of the options that the compiler has.
function(append_known_options list)
  foreach(option ${ARGN})
    string(MAKE_C_IDENTIFIER "MMPAR_HAVE${option}" known)
    check_c_compiler_flag(${option} ${known})
    if(${known})
      list(APPEND ${list} ${option})
    endif()
  endforeach()
  set(${list} ${${list}} PARENT_SCOPE)
endfunction()

# Intel's compilers reorder by default. CMake before 3.20 takes the newer of them for clang, so the
# options are tried instead of chosen by the compiler's name.
set(exact_arithmetic)
append_known_options(exact_arithmetic -fp-model=precise -no-ftz -fno-fast-math)
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  # To gcc's linker driver, -fno-fast-math does not cancel -funsafe-math-optimizations.
  list(APPEND exact_arithmetic -fno-unsafe-math-optimizations)
elseif(CMAKE_C_COMPILER_ID STREQUAL Intel)
  list(APPEND exact_arithmetic -no-fma)
endif()
# The options above may reset these. Without errno, a square root is one instruction.
append_known_options(exact_arithmetic -ffp-contract=off -fno-math-errno)
# Undoing the user's flags is the aim, and no cause for one of clang's warnings.
if(CMAKE_C_COMPILER_ID MATCHES "Clang|IntelLLVM")
  append_known_options(exact_arithmetic -Wno-overriding-t-option -Wno-overriding-option)
endif()
add_compile_options(${exact_arithmetic})
add_link_options(${exact_arithmetic})

# Some flags cannot be undone, and a compiler's wrapper may add its own last. So a program that is
# built like mmpar checks the arithmetic itself. A cross compiler needs an emulator for that.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  string(TOUPPER ${CMAKE_BUILD_TYPE} type)
  set(CMAKE_TRY_COMPILE_CONFIGURATION ${CMAKE_BUILD_TYPE})
  string(JOIN " " link_flags ${CMAKE_EXE_LINKER_FLAGS_${type}} ${CMAKE_SHARED_LINKER_FLAGS}
         ${CMAKE_SHARED_LINKER_FLAGS_${type}})
  separate_arguments(link_flags UNIX_COMMAND "${link_flags}")
  try_run(probe_exit_code probe_was_built
          ${PROJECT_BINARY_DIR} ${CMAKE_CURRENT_LIST_DIR}/floating_point_probe.c
          COMPILE_DEFINITIONS ${exact_arithmetic}
          LINK_OPTIONS ${link_flags} ${exact_arithmetic}
          COMPILE_OUTPUT_VARIABLE compiler_output RUN_OUTPUT_VARIABLE faults)
  unset(CMAKE_TRY_COMPILE_CONFIGURATION)
  if(NOT probe_was_built)
    message(FATAL_ERROR "The check of arithmetic does not build:\n${compiler_output}")
  elseif(faults MATCHES "  it ")
    message(FATAL_ERROR
      "mmpar needs exact IEEE arithmetic, and cannot get it from ${CMAKE_C_COMPILER}:\n${faults}"
      "Remove the flag that asks for this, such as -Ofast or -mfpmath=387, from CFLAGS, LDFLAGS, "
      "CMAKE_C_FLAGS or the compiler's wrapper. The flags are:\n"
      "  ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${type}} ${CMAKE_EXE_LINKER_FLAGS}\n")
  elseif(NOT probe_exit_code EQUAL 0)
    # As on a login node that lacks the instructions of the compute nodes.
    message(WARNING "The check of the compiler's arithmetic does not run here. Run the tests where "
                    "mmpar is to run.\n${faults}")
  endif()
endif()
