nashlag_library(nashlag_core STATIC)
target_link_libraries(nashlag_core PRIVATE hwy::hwy $<BUILD_INTERFACE:Eigen3::Eigen>)
target_precompile_headers(nashlag_core PRIVATE ${NASHLAG_COMMON_HEADERS})
nashlag_compile_together(engine feedback player simd)
nashlag_compile_together(solver input sets)

# Highway includes each kernel file once per target.
nashlag_compile_alone(simd/lane_math.cpp random/streams.cpp sets/chain_projection.cpp sets/slab_projection.cpp
                      games/thermal_costs.cpp)
