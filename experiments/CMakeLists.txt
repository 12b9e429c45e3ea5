file(GLOB data CONFIGURE_DEPENDS games/* studies/* pages/* ${PROJECT_SOURCE_DIR}/plots/*.gp report/*.css report/*.js report/*.bib)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${data})
foreach(path ${data})
  string(REGEX MATCH "[^/]+/[^/]+$" name "${path}")
  file(READ ${path} text)
  string(APPEND shipped_entries "\n{\"${name}\", R\"shipped(${text})shipped\"},")
endforeach()
configure_file(common/shipped.cpp.in shipped.cpp @ONLY)

# Whoever edits a built-in game or method must not be given its old runs.
set(source_digest ${CMAKE_CURRENT_BINARY_DIR}/source_digest.cpp)
file(GLOB_RECURSE engine CONFIGURE_DEPENDS ../core/*.h ../core/*.cpp ../baselines/*.h ../baselines/*.cpp)
set(write_digest ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUT=${source_digest}
    -P ${PROJECT_SOURCE_DIR}/cmake/source_digest.cmake)
add_custom_command(OUTPUT ${source_digest} DEPENDS ${engine} COMMAND ${write_digest} VERBATIM)
# clang-tidy reads a build that is only configured.
if(NOT EXISTS ${source_digest})
  execute_process(COMMAND ${write_digest})
endif()
nashlag_compile_alone(${source_digest})

# These folders work once for a study rather than once for a run, and -O1 compiles them in two thirds of the time.
nashlag_library(nashlag_study_code OBJECT LEVEL -O1 FOLDERS cli findings plan read report sweep)
target_link_libraries(nashlag_study_code PRIVATE nashlag_baselines CLI11::CLI11)
target_precompile_headers(nashlag_study_code PRIVATE ${NASHLAG_COMMON_HEADERS} <filesystem> <mutex>)
nashlag_compile_together(cli findings sweep)
nashlag_compile_together(read read/formats read/series plan)

nashlag_library(nashlag_library STATIC FOLDERS common run search store summary)
add_library(nashlag::nashlag ALIAS nashlag_library)
set_target_properties(nashlag_library PROPERTIES OUTPUT_NAME nashlag EXPORT_NAME nashlag)
target_sources(nashlag_library PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/shipped.cpp ${source_digest}
               $<TARGET_OBJECTS:nashlag_study_code>)
target_link_libraries(nashlag_library PUBLIC nashlag_baselines Threads::Threads
                      PRIVATE OpenMP::OpenMP_CXX $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_definitions(nashlag_library PRIVATE NASHLAG_VERSION="${PROJECT_VERSION}")
nashlag_compile_together(common summary)
nashlag_compile_together(run search store)
if(NASHLAG_HAS_MPI)
  target_compile_definitions(nashlag_library PRIVATE NASHLAG_HAS_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(nashlag_library PRIVATE MPI::MPI_CXX)
endif()

add_executable(nashlag_program main.cpp)
nashlag_options(nashlag_program)
target_link_libraries(nashlag_program PRIVATE nashlag::nashlag)
set_target_properties(nashlag_program PROPERTIES OUTPUT_NAME nashlag RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                      EXCLUDE_FROM_ALL $<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>)
