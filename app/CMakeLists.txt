find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

burin_sources(sources cli)
add_executable(burin-cli ${sources})
target_link_libraries(burin-cli PRIVATE burin_job CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(burin-cli PRIVATE BURIN_VERSION="${PROJECT_VERSION}")
target_precompile_headers(burin-cli REUSE_FROM burin_base)

if(BURIN_WINDOW)
  add_executable(burin window/main.cpp)
  target_link_libraries(burin PRIVATE burin_ui)
endif()
