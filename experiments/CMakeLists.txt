file(GLOB data CONFIGURE_DEPENDS games/* studies/* pages/* ${PROJECT_SOURCE_DIR}/plots/*.gp report/*.css report/*.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${data})
foreach(path ${data})
  string(REGEX MATCH "[^/]+/[^/]+$" name "${path}")
  file(READ ${path} text)
  string(APPEND shipped_entries "\n{\"${name}\", R\"shipped(${text})shipped\"},")
endforeach()
configure_file(common/shipped.cpp.in shipped.cpp @ONLY)

# These folders work once for a study rather than once for a run, and -O1 compiles them in two thirds of the time.
nashlag_library(nashlag_study_code OBJECT LEVEL -O1 FOLDERS cli findings plan read report sweep)
target_link_libraries(nashlag_study_code PRIVATE nashlag_baselines CLI11::CLI11)

nashlag_library(nashlag_library STATIC FOLDERS common run store summary)
add_library(nashlag::nashlag ALIAS nashlag_library)
set_target_properties(nashlag_library PROPERTIES OUTPUT_NAME nashlag EXPORT_NAME nashlag)
target_sources(nashlag_library PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/shipped.cpp $<TARGET_OBJECTS:nashlag_study_code>)
target_link_libraries(nashlag_library PUBLIC nashlag_baselines Threads::Threads
                      PRIVATE OpenMP::OpenMP_CXX $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_definitions(nashlag_library PRIVATE NASHLAG_VERSION="${PROJECT_VERSION}")
foreach(part nashlag_study_code nashlag_library)
  target_precompile_headers(${part} PRIVATE ${NASHLAG_COMMON_HEADERS} <filesystem> <mutex>)
endforeach()
if(NASHLAG_HAS_MPI)
  target_compile_definitions(nashlag_library PRIVATE NASHLAG_HAS_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(nashlag_library PRIVATE MPI::MPI_CXX)
endif()

add_executable(nashlag_program main.cpp)
nashlag_options(nashlag_program)
target_link_libraries(nashlag_program PRIVATE nashlag::nashlag)
set_target_properties(nashlag_program PROPERTIES OUTPUT_NAME nashlag RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                      EXCLUDE_FROM_ALL $<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>)
