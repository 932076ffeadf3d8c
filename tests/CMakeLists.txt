find_package(GTest REQUIRED)
include(GoogleTest)

burin_sources(sources support)
add_library(burin_test_support STATIC ${sources})
target_link_libraries(burin_test_support PUBLIC core_mesh GTest::gmock)
target_compile_definitions(burin_test_support PUBLIC BURIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(burin_test_support PUBLIC -O1) # Tests spend their time in the engine; this builds faster.
target_precompile_headers(burin_test_support PRIVATE <Eigen/Geometry> <fmt/format.h> <gmock/gmock.h> <filesystem>
                          <random> <span>)

add_custom_target(core_tests)

# The tests of one folder, as the program test_NAME. Further arguments are libraries.
function(burin_tests name)
  burin_sources(sources ${name})
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE burin_test_support GTest::gmock_main ${ARGN})
  target_precompile_headers(test_${name} REUSE_FROM burin_test_support)
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD ON) # GoogleTest's templates are then made only once.
  add_dependencies(test_${name} burin-cad)
  add_dependencies(core_tests test_${name})
  gtest_discover_tests(test_${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES LABELS core)
endfunction()

find_library(GEOS_LIBRARY geos_c REQUIRED)
burin_tests(base)
burin_tests(region core_io ${GEOS_LIBRARY})
burin_tests(mesh)
burin_tests(contact core_contact ${HIGHWAY_LIBRARY})
burin_tests(machine core_machine)
burin_tests(stock core_pipeline)
burin_tests(section core_feature core_io)
burin_tests(feature core_pipeline)
burin_tests(compound core_pipeline)
burin_tests(visibility core_pipeline)
burin_tests(blend core_blend)
burin_tests(io core_io ${ZIP_LIBRARY})
burin_tests(strategy core_pipeline)
burin_tests(nc core_pipeline)
burin_tests(verify core_pipeline)
burin_tests(document core_pipeline)
burin_tests(operations core_pipeline)
target_sources(test_operations PRIVATE blend/patches.cpp)
burin_tests(pipeline core_planner core_sheet)
burin_tests(planner core_planner)
burin_tests(compat burin_sheet)

find_package(Python3 REQUIRED)
add_test(NAME Layers COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/layers.py)
add_test(NAME CommandLine COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_cli.py)
add_test(NAME Limits COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_limits.py)
add_test(NAME Controls COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_controls.py)
add_test(NAME ShopCases COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_shop_cases.py)
add_test(NAME Stored COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_stored.py)
set_tests_properties(ShopCases PROPERTIES SKIP_RETURN_CODE 77)
set_tests_properties(CommandLine Limits Controls ShopCases Stored
                     PROPERTIES ENVIRONMENT BURIN_CLI=$<TARGET_FILE:burin-cli>)
add_test(NAME Audit COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/audit.py parallel waterline auto scallop rough plan
                            --cli $<TARGET_FILE:burin-cli> --parts lettering open_steps)
add_test(NAME AuditIndexed COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/audit.py xyzac xyzbc
                                   --cli $<TARGET_FILE:burin-cli> --parts ball_on_stick)
add_test(NAME Campaign COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/campaign.py --count 30
                               --cli $<TARGET_FILE:burin-cli>)
add_test(NAME CampaignFiveAxes COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/campaign.py --five-axes --count 8
                                       --cli $<TARGET_FILE:burin-cli>)
# The further seeds: a pass down a steep face, an idle tool's number, a ragged wall in the jaws, foil over the jaws, a
# part thinner than the grip, a skin above the flutes, a low wall in deep jaws, a plug over a hole, and a spot drill in
# a narrow counterbore.
add_test(NAME CampaignShop COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/campaign.py --shop --count 6
                                   --also 85 44 92 165 303 597 956 1263 1338 --cli $<TARGET_FILE:burin-cli>)
set_tests_properties(Audit AuditIndexed Campaign CampaignFiveAxes CampaignShop PROPERTIES SKIP_RETURN_CODE 77)

add_subdirectory(bench)
add_subdirectory(fuzz)
if(BURIN_WINDOW)
  burin_tests(render render)

  # One process on a display of its own: windows that shared one would take the keyboard from each other.
  burin_sources(sources ui)
  add_executable(test_ui ${sources})
  target_link_libraries(test_ui PRIVATE burin_test_support ui Qt6::Svg Qt6::Test)
  add_dependencies(test_ui burin-cad)
  target_precompile_headers(test_ui REUSE_FROM ui)
  set_target_properties(test_ui PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_test(NAME Window COMMAND xvfb-run --auto-servernum "--server-args=-screen 0 1366x768x24" $<TARGET_FILE:test_ui>)
  set_tests_properties(Window PROPERTIES TIMEOUT 900) # A dialog that no test answers would wait for ever.

  add_test(NAME Package COMMAND xvfb-run --auto-servernum "--server-args=-screen 0 1366x768x24" ${Python3_EXECUTABLE}
                                ${CMAKE_CURRENT_SOURCE_DIR}/package/test_package.py)
  set_tests_properties(Package PROPERTIES ENVIRONMENT BURIN_BUILD=${PROJECT_BINARY_DIR})
endif()
