# The modules that a distribution packages belong to its own interpreter, which need not be the
# first on PATH. So take the first that has them.
if(NOT MMPAR_PYTHON)
  find_program(first_python python3)
  set(chosen "/usr/bin/env python3")
  foreach(candidate ${first_python} /usr/bin/python3)
    execute_process(COMMAND ${candidate} -c "import h5py, matplotlib" RESULT_VARIABLE failed
                    OUTPUT_QUIET ERROR_QUIET)
    if(NOT failed)
      set(chosen ${candidate})
      break()
    endif()
  endforeach()
  set(MMPAR_PYTHON ${chosen})
endif()

function(write_launcher directory plot_module_directory)
  configure_file(mmpar-plot.in ${directory}/mmpar-plot @ONLY)
endfunction()
write_launcher(${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${CMAKE_CURRENT_SOURCE_DIR})
file(RELATIVE_PATH installed ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/mmpar/python)
write_launcher(${CMAKE_CURRENT_BINARY_DIR} ${installed})

install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/mmpar-plot TYPE BIN)
install(DIRECTORY mmpar_plot DESTINATION ${CMAKE_INSTALL_DATADIR}/mmpar/python
        PATTERN __pycache__ EXCLUDE)
