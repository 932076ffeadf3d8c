find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Found piece by piece: Open CASCADE's own package file asks for its viewer and all that it uses.
find_path(OCCT_INCLUDE_DIR STEPControl_Reader.hxx PATH_SUFFIXES opencascade REQUIRED)
add_library(burin_occt INTERFACE)
target_include_directories(burin_occt SYSTEM INTERFACE ${OCCT_INCLUDE_DIR})
target_compile_definitions(burin_occt INTERFACE OCC_CONVERT_SIGNALS)
foreach(toolkit TKSTEP TKSTEPBase TKIGES TKXSBase TKMesh TKShHealing TKTopAlgo TKBRep TKGeomBase TKG3d TKMath TKernel)
  find_library(OCCT_${toolkit} ${toolkit} REQUIRED)
  target_link_libraries(burin_occt INTERFACE ${OCCT_${toolkit}})
endforeach()

burin_sources(sources cad)
add_executable(burin-cad ${sources})
target_link_libraries(burin-cad PRIVATE core_mesh burin_occt)
set_target_properties(burin-cad PROPERTIES UNITY_BUILD ON)

add_library(burin_allocation OBJECT allocation.cpp)

burin_sources(sources cli)
add_executable(burin-cli ${sources})
target_link_libraries(burin-cli PRIVATE core_planner core_sheet burin_allocation CLI11::CLI11 nlohmann_json::nlohmann_json)
add_dependencies(burin-cli burin-cad)
target_compile_definitions(burin-cli PRIVATE BURIN_VERSION="${PROJECT_VERSION}")
target_precompile_headers(burin-cli REUSE_FROM core_base)
# The commands are small and each needs the JSON library, so they compile several times faster together.
set_target_properties(burin-cli PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(cli/parser.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

if(BURIN_WINDOW)
  add_executable(burin window/main.cpp)
  target_link_libraries(burin PRIVATE ui burin_allocation)
  add_dependencies(burin burin-cad)
endif()
