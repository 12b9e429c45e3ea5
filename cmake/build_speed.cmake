# Most of the time to compile a small file goes into headers and templates that its neighbours need too. So each folder
# is compiled as one unit, after a precompiled header. -DCMAKE_UNITY_BUILD=OFF and
# -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON turn these off.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()

# Only headers of other projects, so that no change of ours makes the precompiled one stale.
set(NASHLAG_COMMON_HEADERS <algorithm> <array> <cmath> <functional> <map> <memory> <numeric> <optional> <set> <span>
    <string> <vector> <fmt/format.h> <fmt/ranges.h>)

# A size of units that the user gives is used in place of the folders.
function(nashlag_compile_by_folder target)
  if(DEFINED CMAKE_UNITY_BUILD_BATCH_SIZE)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE path)
    cmake_path(GET path PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    string(MAKE_C_IDENTIFIER "${group}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Makes one unit of several folders. A unit takes about 3 seconds however small it is.
function(nashlag_compile_together first)
  foreach(folder ${ARGN})
    file(GLOB sources ${folder}/*.cpp)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${first})
  endforeach()
endfunction()

# For files that set up a library by macros before they include it.
function(nashlag_compile_alone)
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
