find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(HIGHWAY_LIBRARY hwy REQUIRED)
find_library(OPENMESH_LIBRARY OpenMeshCore REQUIRED)

if(BURIN_SANITIZE)
  add_compile_options(-fsanitize=${BURIN_SANITIZE} -fno-sanitize-recover=all)
endif()

burin_sources(sources base)
add_library(burin_base STATIC ${sources})
target_include_directories(burin_base PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(burin_base PUBLIC Eigen3::Eigen fmt::fmt PRIVATE TBB::tbb)
target_precompile_headers(burin_base PRIVATE <Eigen/Geometry> <fmt/format.h> <algorithm> <filesystem> <functional>
                          <map> <memory> <optional> <span> <string> <unordered_map> <variant> <vector>)

if(BURIN_SANITIZE STREQUAL "thread")
  set_source_files_properties(base/parallel.cpp PROPERTIES COMPILE_DEFINITIONS BURIN_PLAIN_THREADS)
endif()

# A folder of the engine, as a library. USES names the folders below it; LIBRARIES stay out of its headers.
function(burin_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "USES;LIBRARIES")
  burin_sources(sources ${name})
  list(TRANSFORM module_USES PREPEND burin_)
  add_library(burin_${name} STATIC ${sources})
  set_target_properties(burin_${name} PROPERTIES LINKER_LANGUAGE CXX)
  target_link_libraries(burin_${name} PUBLIC burin_base ${module_USES} PRIVATE ${module_LIBRARIES})
  target_precompile_headers(burin_${name} REUSE_FROM burin_base)
endfunction()

burin_module(mesh LIBRARIES ${OPENMESH_LIBRARY})

find_library(CLIPPER_LIBRARY polyclipping REQUIRED)
burin_module(region LIBRARIES ${CLIPPER_LIBRARY})
# Its many small calls are quicker inlined: hence one batch, and `gnu::flatten` on the inner loops.
set_target_properties(burin_region PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(burin_region PRIVATE $<$<CONFIG:Release>:-O3>)

burin_module(section USES mesh)

burin_module(contact USES mesh LIBRARIES ${HIGHWAY_LIBRARY})
set_source_files_properties(contact/kernels.cpp toolpath/stock_kernel.cpp
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

set_source_files_properties(contact/kernels.cpp PROPERTIES
                            COMPILE_OPTIONS "$<$<CONFIG:Release>:-O3;-fno-trapping-math>") # About 5% quicker.

burin_module(toolpath USES contact LIBRARIES ${HIGHWAY_LIBRARY})

burin_module(blend USES mesh)

burin_module(visibility USES contact region)

burin_module(compound USES region toolpath)

find_package(pugixml REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
burin_module(io USES blend compound mesh region section toolpath
             LIBRARIES nlohmann_json::nlohmann_json pugixml::pugixml ${ZIP_LIBRARY} TBB::tbb)

burin_module(verify USES io toolpath region visibility)

burin_module(post USES io toolpath)
# The posts of resources/ are built in, so that the program runs from anywhere. In the order of kBuiltInPosts.
set(post_texts "")
foreach(key linuxcnc grbl fanuc haas siemens heidenhain)
  set(post_file ${PROJECT_SOURCE_DIR}/resources/posts/${key}.post)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${post_file})
  file(READ ${post_file} post_text)
  string(APPEND post_texts "R\"post(${post_text})post\",\n")
endforeach()
file(CONFIGURE OUTPUT generated/built_in_posts.inc CONTENT "@post_texts@" @ONLY)
target_include_directories(burin_post PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

burin_module(strategy USES blend toolpath region)

burin_module(job USES io post verify strategy visibility LIBRARIES nlohmann_json::nlohmann_json)

find_package(PkgConfig REQUIRED)
pkg_check_modules(PANGOCAIRO REQUIRED IMPORTED_TARGET pangocairo)
burin_module(sheet USES job LIBRARIES PkgConfig::PANGOCAIRO)
set_target_properties(burin_sheet PROPERTIES DISABLE_PRECOMPILE_HEADERS ON UNITY_BUILD ON) # GLib brings its own flags.
