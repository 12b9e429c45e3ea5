add_executable(nashlag_robust_constants EXCLUDE_FROM_ALL robust_constants.cpp)
nashlag_options(nashlag_robust_constants)
target_link_libraries(nashlag_robust_constants PRIVATE nashlag::nashlag)

find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "No benchmarks: they need Google Benchmark")
  return()
endif()

add_executable(nashlag_bench kernels.cpp iterations.cpp peak.cpp main.cpp)
nashlag_options(nashlag_bench)
target_link_libraries(nashlag_bench PRIVATE nashlag::nashlag benchmark::benchmark hwy::hwy)
nashlag_compile_alone(peak.cpp)
