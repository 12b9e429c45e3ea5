find_package(Catch2 QUIET)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h)
if(NOT Catch2_FOUND OR NOT RANDOM123_INCLUDE_DIR)
  message(STATUS "No tests: they need Catch2 and Random123")
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/(preload|fuzz)/")
if(CMAKE_CROSSCOMPILING)
  # These start the program, which the host cannot run by itself.
  list(FILTER sources EXCLUDE REGEX /tests/program/)
endif()
add_library(nashlag_faulty_disk MODULE preload/faulty_disk.cpp)
target_compile_features(nashlag_faulty_disk PRIVATE cxx_std_20)
add_executable(nashlag_tests ${sources})
# The library does the work, so the tests themselves are compiled for a short build.
nashlag_options(nashlag_tests LEVEL -O0)
add_dependencies(nashlag_tests nashlag_program nashlag_faulty_disk)
target_include_directories(nashlag_tests SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(nashlag_tests PRIVATE nashlag::nashlag
                      $<IF:$<VERSION_LESS:${Catch2_VERSION},3>,Catch2::Catch2,Catch2::Catch2WithMain>)
target_compile_definitions(nashlag_tests PRIVATE NASHLAG_PROGRAM="$<TARGET_FILE:nashlag_program>"
                           NASHLAG_FAULTY_DISK="$<TARGET_FILE:nashlag_faulty_disk>"
                           NASHLAG_SOURCE="${PROJECT_SOURCE_DIR}" $<$<BOOL:${NASHLAG_HAS_MPI}>:NASHLAG_HAS_MPI>
)
target_precompile_headers(nashlag_tests PRIVATE ${NASHLAG_COMMON_HEADERS} <filesystem> support/check.h)
nashlag_compile_alone(support/main.cpp)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

# For `make fuzz`, with Clang. It has its own copy of the code under test, since Clang takes half an hour to instrument
# the whole library.
if(NASHLAG_FUZZ)
  file(GLOB fuzzed CONFIGURE_DEPENDS fuzz/*.cpp ../experiments/read/formats/*.cpp ../core/games/finite/*.cpp
       ../core/games/traffic/*.cpp ../experiments/common/wording.cpp)
  add_executable(nashlag_fuzz ${fuzzed})
  nashlag_options(nashlag_fuzz LEVEL -O1)
  set(fuzzing -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(nashlag_fuzz PRIVATE ${fuzzing} -g1 -D_GLIBCXX_ASSERTIONS)
  target_link_libraries(nashlag_fuzz PRIVATE nashlag_core ${fuzzing})
endif()

include(Catch)
if(NASHLAG_SANITIZE OR CMAKE_CROSSCOMPILING)
  # Both slow the engine 50 times or more, and long runs take no path that the short ones miss.
  set(choice TEST_SPEC "~[long]")
endif()
if(NASHLAG_SANITIZE)
  target_compile_definitions(nashlag_tests PRIVATE NASHLAG_SANITIZED)
endif()
catch_discover_tests(nashlag_tests ${choice} PROPERTIES TIMEOUT 600)
