nashlag_library(nashlag_core STATIC)
target_link_libraries(nashlag_core PRIVATE hwy::hwy $<BUILD_INTERFACE:Eigen3::Eigen>)
target_precompile_headers(nashlag_core PRIVATE ${NASHLAG_COMMON_HEADERS})
nashlag_compile_together(simulation feedback learning measures player math limits drift)
nashlag_compile_together(methods methods/robust)
nashlag_compile_together(sets input game minimiser)
# These two share the time that Eigen's headers take.
nashlag_compile_together(games solver)

# Highway includes each kernel file once per target.
nashlag_compile_alone(math/lane_math.cpp random/streams.cpp sets/chain_projection.cpp sets/slab_projection.cpp
                      games/thermal_costs.cpp games/matrix_product.cpp)
