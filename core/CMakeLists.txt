nashlag_library(nashlag_core STATIC)
target_link_libraries(nashlag_core PRIVATE hwy::hwy $<BUILD_INTERFACE:Eigen3::Eigen>)
target_precompile_headers(nashlag_core PRIVATE ${NASHLAG_COMMON_HEADERS})

# Highway includes each kernel file once per target.
nashlag_compile_alone(simd/lane_math.cpp random/streams.cpp sets/chain_projection.cpp sets/slab_projection.cpp
                      games/thermal_costs.cpp)
