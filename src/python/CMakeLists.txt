# The Python package mmpar. It reaches libmmpar through ctypes, and so suits any interpreter.
# The default is where Debian's interpreter looks below /usr.
set(MMPAR_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING
    "Where the Python package goes, below the prefix")

set(built_package ${PROJECT_BINARY_DIR}/python/mmpar)
set(installed_package ${MMPAR_INSTALL_PYTHONDIR}/mmpar)
get_filename_component(full_package ${installed_package} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH package_to_lib ${full_package} ${CMAKE_INSTALL_FULL_LIBDIR})

add_library(mmpar_bridge MODULE bridge.c)
target_link_libraries(mmpar_bridge PRIVATE mmpar)
set_target_properties(mmpar_bridge PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${built_package}
                      INSTALL_RPATH "$ORIGIN/${package_to_lib}" INSTALL_RPATH_USE_LINK_PATH ON)

# With PYTHONPATH=build/python, the sources serve as they are.
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/mmpar
     mmpar/*.py mmpar/py.typed)
file(MAKE_DIRECTORY ${built_package})
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/mmpar/${module} ${built_package}/${module} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/plot/mmpar_plot ${PROJECT_BINARY_DIR}/python/mmpar_plot
     SYMBOLIC)

install(DIRECTORY mmpar ../plot/mmpar_plot DESTINATION ${MMPAR_INSTALL_PYTHONDIR}
        PATTERN __pycache__ EXCLUDE)
install(TARGETS mmpar_bridge DESTINATION ${installed_package})
install(CODE "set(packages \"${MMPAR_INSTALL_PYTHONDIR}\")")
install(SCRIPT announce.cmake)
