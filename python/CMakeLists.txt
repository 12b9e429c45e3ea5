find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
include(${PROJECT_SOURCE_DIR}/cmake/pybind11.cmake)

# This folder of the build then holds the whole package.
set(package ${CMAKE_CURRENT_BINARY_DIR}/nashlag)
file(GLOB sources CONFIGURE_DEPENDS binding/*.cpp)
pybind11_add_module(nashlag_python NO_EXTRAS ${sources})
nashlag_options(nashlag_python)
target_link_libraries(nashlag_python PRIVATE nashlag::nashlag)
target_link_options(nashlag_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(nashlag_python PROPERTIES OUTPUT_NAME _engine LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} nashlag/*.py nashlag/*.pyi nashlag/py.typed)
foreach(path ${files})
  configure_file(${path} ${path} COPYONLY)
endforeach()
