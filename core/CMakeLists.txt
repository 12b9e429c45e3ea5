nashlag_library(nashlag_core)
target_link_libraries(nashlag_core PRIVATE hwy::hwy $<BUILD_INTERFACE:Eigen3::Eigen>)

# Highway includes each kernel file once per target, so these cannot join a unity build.
set_source_files_properties(simd/lane_math.cpp random/streams.cpp sets/chain_projection.cpp sets/slab_projection.cpp
                            games/thermal_costs.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
