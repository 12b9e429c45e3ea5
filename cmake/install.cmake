include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/nashlag)

install(TARGETS nashlag_program)
install(TARGETS nashlag_library nashlag_baselines nashlag_core EXPORT nashlagTargets)
install(DIRECTORY core/include/ experiments/include/ TYPE INCLUDE)
install(DIRECTORY plots examples experiments/games experiments/studies experiments/pages
        DESTINATION ${CMAKE_INSTALL_DATADIR}/nashlag)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CHANGELOG.md TYPE DOC)

install(EXPORT nashlagTargets NAMESPACE nashlag:: DESTINATION ${package_folder})
configure_file(cmake/nashlagConfig.cmake.in nashlagConfig.cmake @ONLY)
write_basic_package_version_file(nashlagConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/nashlagConfig.cmake ${PROJECT_BINARY_DIR}/nashlagConfigVersion.cmake
        DESTINATION ${package_folder})

set(CPACK_PACKAGE_CONTACT "The nashlag developers")
set(CPACK_PACKAGE_DESCRIPTION "Reproduces, sweeps and compares methods by which players learn from their own late costs.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-x11 | gnuplot-qt, fonts-dejavu-core")
# For programs built on the library.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, g++, libfmt-dev, libhwy-dev")
if(NASHLAG_HAS_MPI)
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", libopenmpi-dev, openmpi-bin")
endif()
include(CPack)
