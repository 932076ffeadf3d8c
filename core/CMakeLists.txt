find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
find_library(CLIPPER_LIBRARY polyclipping REQUIRED)
find_library(HIGHWAY_LIBRARY hwy REQUIRED)
find_library(OPENMESH_LIBRARY OpenMeshCore REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
pkg_check_modules(PANGOCAIRO REQUIRED IMPORTED_TARGET pangocairo)

if(BURIN_SANITIZE)
  add_compile_options(-fsanitize=${BURIN_SANITIZE} -fno-sanitize-recover=all)
endif()

burin_sources(sources base)
add_library(core_base STATIC ${sources})
target_include_directories(core_base PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(core_base PUBLIC Eigen3::Eigen fmt::fmt PRIVATE TBB::tbb)
target_precompile_headers(core_base PRIVATE <Eigen/Geometry> <fmt/format.h> <algorithm> <filesystem> <functional>
                          <map> <memory> <optional> <span> <string> <unordered_map> <variant> <vector>)
burin_batch(core_base)

if(BURIN_SANITIZE STREQUAL "thread")
  set_source_files_properties(base/parallel.cpp PROPERTIES COMPILE_DEFINITIONS BURIN_PLAIN_THREADS)
endif()

# A folder of the engine, as the library core_NAME. It may include only what USES leads to, which tests/layers.py checks.
# LIBRARIES stay out of its headers.
function(burin_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "USES;LIBRARIES")
  burin_sources(sources ${name})
  list(TRANSFORM module_USES PREPEND core_)
  add_library(core_${name} STATIC ${sources})
  target_link_libraries(core_${name} PUBLIC core_base ${module_USES} PRIVATE ${module_LIBRARIES})
  target_precompile_headers(core_${name} REUSE_FROM core_base)
  burin_batch(core_${name})
endfunction()

burin_module(region LIBRARIES ${CLIPPER_LIBRARY})
burin_module(mesh LIBRARIES ${OPENMESH_LIBRARY})
burin_module(contact USES mesh LIBRARIES ${HIGHWAY_LIBRARY})
burin_module(machine)
burin_module(toolpath USES contact machine)
burin_module(stock USES toolpath LIBRARIES ${HIGHWAY_LIBRARY})
burin_module(section USES mesh)
burin_module(feature USES section)
burin_module(compound USES region toolpath)
burin_module(visibility USES contact machine region)
burin_module(blend USES mesh)
burin_module(io USES blend compound section LIBRARIES nlohmann_json::nlohmann_json pugixml::pugixml ${ZIP_LIBRARY} TBB::tbb)
burin_module(strategy USES blend region stock visibility)
burin_module(nc USES io)
burin_module(verify USES feature nc stock visibility)
burin_module(document USES nc strategy LIBRARIES nlohmann_json::nlohmann_json)
burin_module(operations USES document feature)
burin_module(pipeline USES operations verify)
burin_module(planner USES pipeline)
burin_module(sheet USES pipeline LIBRARIES PkgConfig::PANGOCAIRO)

# The offset's many small calls are quicker inlined: hence -O3, and `gnu::flatten` on the inner loops.
set_target_properties(core_region PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(core_region PRIVATE $<$<CONFIG:Release>:-O3>)

set_source_files_properties(contact/kernels.cpp stock/stock_kernel.cpp
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(contact/kernels.cpp PROPERTIES
                            COMPILE_OPTIONS "$<$<CONFIG:Release>:-O3;-fno-trapping-math>") # About 5% quicker.

# The posts of resources/ are built in, so that the program runs from anywhere. In the order of kBuiltInPosts.
set(post_texts "")
foreach(key linuxcnc grbl fanuc haas siemens heidenhain)
  set(post_file ${PROJECT_SOURCE_DIR}/resources/posts/${key}.post)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${post_file})
  file(READ ${post_file} post_text)
  string(APPEND post_texts "R\"post(${post_text})post\",\n")
endforeach()
file(CONFIGURE OUTPUT generated/built_in_posts.inc CONTENT "@post_texts@" @ONLY)
target_include_directories(core_nc PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

set_target_properties(core_sheet PROPERTIES DISABLE_PRECOMPILE_HEADERS ON) # GLib brings its own flags.
