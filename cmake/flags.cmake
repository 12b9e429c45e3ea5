# Leaves the user's own flags in force, but refuses those that would change the results.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
get_directory_property(inherited_options COMPILE_OPTIONS)

# Whether we choose the level of optimization. A parent project without a build type would otherwise get an engine
# 100 times slower.
if(" ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} ${inherited_options}" MATCHES "[ ;:]-O")
  set(NASHLAG_CHOOSES_LEVEL 0)
else()
  set(NASHLAG_CHOOSES_LEVEL $<OR:$<CONFIG:>,$<CONFIG:Release>>)
endif()

# core/math/exact_arithmetic.h catches the same flags when they come by another way.
function(nashlag_refuse_fast_math where flags)
  set(unsafe "-Ofast|-ffast-math|-funsafe-math-optimizations|-ffinite-math-only|-fassociative-math|-freciprocal-math")
  string(APPEND unsafe "|-fno-signed-zeros|-fno-honor-(nans|infinities)|-fapprox-func|-ffp-model=(fast|aggressive)")
  if(" ${flags} " MATCHES "[ ;:](${unsafe})[ ;>]")
    message(FATAL_ERROR "${where} holds ${CMAKE_MATCH_1}, which nashlag refuses: its results need exact IEEE "
                        "arithmetic, with NaN and infinity. Remove that flag, or give it to your own targets only. "
                        "CMake remembers CXXFLAGS and LDFLAGS, so if it came from there, remove the build folder too.")
  endif()
endfunction()

foreach(variable CMAKE_CXX_FLAGS CMAKE_EXE_LINKER_FLAGS CMAKE_MODULE_LINKER_FLAGS)
  nashlag_refuse_fast_math(${variable} "${${variable}}")
  nashlag_refuse_fast_math(${variable}_${build_type} "${${variable}_${build_type}}")
endforeach()
nashlag_refuse_fast_math(add_compile_options "${inherited_options}")
