# What cmake --install and CPack deliver.
include(CMakePackageConfigHelpers)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(mmpar_program PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
set_target_properties(mmpar mmpar_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS mmpar EXPORT mmpar-targets)
install(TARGETS mmpar_program mmpar_replay)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/mmpar TYPE INCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/cases ${PROJECT_SOURCE_DIR}/examples
                  ${PROJECT_SOURCE_DIR}/jobs
        DESTINATION ${CMAKE_INSTALL_DATADIR}/mmpar USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/tests/reference
        DESTINATION ${CMAKE_INSTALL_DATADIR}/mmpar/tests)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)

set(config_directory ${CMAKE_INSTALL_LIBDIR}/cmake/mmpar)
install(EXPORT mmpar-targets NAMESPACE mmpar:: DESTINATION ${config_directory})
write_basic_package_version_file(mmpar-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES mmpar-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/mmpar-config-version.cmake
        DESTINATION ${config_directory})

file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(mmpar.pc.in mmpar.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/mmpar.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The mmpar project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "openmpi-bin, python3 (>= 3.9), python3-h5py, python3-matplotlib, python3-numpy, python3-xarray")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libopenmpi-dev, python3-mpi4py")
include(CPack)
