find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

burin_sources(sources cli)
add_executable(burin-cli ${sources})
target_link_libraries(burin-cli PRIVATE burin_job CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(burin-cli PRIVATE BURIN_VERSION="${PROJECT_VERSION}")
target_precompile_headers(burin-cli REUSE_FROM burin_base)
# The commands are small and each needs the JSON library, so they compile several times faster together.
set_target_properties(burin-cli PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(cli/parser.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

if(BURIN_WINDOW)
  add_executable(burin window/main.cpp)
  target_link_libraries(burin PRIVATE burin_ui)
endif()
