file(GLOB data CONFIGURE_DEPENDS games/* studies/* pages/* ${PROJECT_SOURCE_DIR}/plots/*.gp report/*.css report/*.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${data})
foreach(path ${data})
  string(REGEX MATCH "[^/]+/[^/]+$" name "${path}")
  file(READ ${path} text)
  string(APPEND shipped_entries "\n{\"${name}\", R\"shipped(${text})shipped\"},")
endforeach()
configure_file(common/shipped.cpp.in shipped.cpp @ONLY)

nashlag_library(nashlag_library main.cpp)
add_library(nashlag::nashlag ALIAS nashlag_library)
set_target_properties(nashlag_library PROPERTIES OUTPUT_NAME nashlag EXPORT_NAME nashlag)
target_sources(nashlag_library PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/shipped.cpp)
target_link_libraries(nashlag_library PUBLIC nashlag_baselines Threads::Threads
                      PRIVATE OpenMP::OpenMP_CXX $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
                              $<BUILD_INTERFACE:CLI11::CLI11>)
target_compile_definitions(nashlag_library PRIVATE NASHLAG_VERSION="${PROJECT_VERSION}")
if(NASHLAG_HAS_MPI)
  target_compile_definitions(nashlag_library PRIVATE NASHLAG_HAS_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(nashlag_library PRIVATE MPI::MPI_CXX)
endif()

add_executable(nashlag_program main.cpp)
nashlag_options(nashlag_program)
target_link_libraries(nashlag_program PRIVATE nashlag::nashlag)
set_target_properties(nashlag_program PROPERTIES OUTPUT_NAME nashlag RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                      EXCLUDE_FROM_ALL $<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>)
