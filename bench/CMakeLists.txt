add_executable(nashlag_robust_constants EXCLUDE_FROM_ALL robust_constants.cpp)
nashlag_options(nashlag_robust_constants)
target_link_libraries(nashlag_robust_constants PRIVATE nashlag::nashlag)

# A yardstick, so it gets every advantage.
add_executable(nashlag_eigen_product EXCLUDE_FROM_ALL eigen_product.cpp)
target_compile_features(nashlag_eigen_product PRIVATE cxx_std_20)
target_compile_options(nashlag_eigen_product PRIVATE -O3 -march=native -DNDEBUG)
target_link_libraries(nashlag_eigen_product PRIVATE Eigen3::Eigen)

find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "No benchmarks: they need Google Benchmark")
  return()
endif()

add_executable(nashlag_bench kernels.cpp iterations.cpp peak.cpp main.cpp)
nashlag_options(nashlag_bench)
target_link_libraries(nashlag_bench PRIVATE nashlag::nashlag benchmark::benchmark hwy::hwy)
nashlag_compile_alone(peak.cpp)
