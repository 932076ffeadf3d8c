# Each benchmark is a plain program that prints its ratios to a peer measured in the same run.

if(BURIN_WINDOW)
  find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel CommonExecutionModel FiltersCore)
  add_executable(bench_slice bench_slice.cpp)
  target_link_libraries(bench_slice PRIVATE core_io burin_allocation ${VTK_LIBRARIES})
  target_precompile_headers(bench_slice REUSE_FROM core_base)

  add_executable(bench_window bench_window.cpp mould.cpp)
  target_link_libraries(bench_window PRIVATE ui burin_allocation Qt6::Svg)
  target_precompile_headers(bench_window REUSE_FROM ui)

  add_executable(bench_live bench_live.cpp)
  target_link_libraries(bench_live PRIVATE ui burin_allocation Qt6::Svg)
  target_precompile_headers(bench_live REUSE_FROM ui)
endif()

find_package(nlohmann_json REQUIRED)
add_executable(bench_offset bench_offset.cpp ../region/peers.cpp)
target_link_libraries(bench_offset PRIVATE core_region burin_allocation ${GEOS_LIBRARY} nlohmann_json::nlohmann_json)
target_compile_definitions(bench_offset PRIVATE BURIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_precompile_headers(bench_offset REUSE_FROM core_base)

add_executable(bench_machining bench_machining.cpp)
target_link_libraries(bench_machining PRIVATE core_planner burin_allocation)
target_precompile_headers(bench_machining REUSE_FROM core_base)

add_executable(bench_simulate bench_simulate.cpp)
target_link_libraries(bench_simulate PRIVATE core_stock burin_allocation)
target_precompile_headers(bench_simulate REUSE_FROM core_base)

add_executable(bench_verify bench_verify.cpp)
target_link_libraries(bench_verify PRIVATE core_base)
target_compile_definitions(bench_verify PRIVATE BURIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           BURIN_CLI="$<TARGET_FILE:burin-cli>")
add_dependencies(bench_verify burin-cli)

add_executable(bench_visibility bench_visibility.cpp ../visibility/plain_loop.cpp)
target_link_libraries(bench_visibility PRIVATE core_io burin_allocation core_visibility)
target_precompile_headers(bench_visibility REUSE_FROM core_base)

add_executable(bench_blend bench_blend.cpp)
target_link_libraries(bench_blend PRIVATE core_blend burin_allocation)
target_precompile_headers(bench_blend REUSE_FROM core_base)

add_executable(bench_waste bench_waste.cpp)
target_link_libraries(bench_waste PRIVATE core_planner)
target_precompile_headers(bench_waste REUSE_FROM core_base)

add_executable(bench_scale bench_scale.cpp measure.cpp mould.cpp)
target_compile_definitions(bench_scale PRIVATE BURIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(bench_scale PRIVATE core_planner core_sheet burin_allocation)
target_link_options(bench_scale PRIVATE LINKER:--wrap=_ZNK5burin7Context10checkpointEv)
target_precompile_headers(bench_scale REUSE_FROM core_base)
