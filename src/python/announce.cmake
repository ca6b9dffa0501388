# Part of cmake --install. An interpreter that has a site directory below the prefix, as Debian's has
# below /usr/local and a virtual environment's below itself, gets a .pth file that leads to the
# package. `packages` is MMPAR_INSTALL_PYTHONDIR.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
get_filename_component(packages "${packages}" ABSOLUTE BASE_DIR "${prefix}")
set(list_sites "import site
print(*site.getsitepackages(), site.getusersitepackages(), sep=';', end='')")

foreach(python "${prefix}/bin/python3" /usr/bin/python3)
  execute_process(COMMAND "${python}" -c "${list_sites}" OUTPUT_VARIABLE sites ERROR_QUIET)
  list(FIND sites "${packages}" index)
  if(index GREATER -1)
    return()
  endif()
  foreach(site ${sites})
    string(FIND "${site}" "${prefix}/lib" position)
    if(position EQUAL 0)
      file(RELATIVE_PATH way "${site}" "${packages}")
      message(STATUS "Installing: $ENV{DESTDIR}${site}/mmpar.pth")
      file(WRITE "$ENV{DESTDIR}${site}/mmpar.pth" "${way}\n")
      list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${site}/mmpar.pth")
      return()
    endif()
  endforeach()
endforeach()
message(STATUS "To import mmpar in Python, put ${packages} on PYTHONPATH")
