cmake_minimum_required(VERSION 3.25)
project(Burin VERSION 0.1.0 LANGUAGES C CXX) # VTK's package files need C.

option(BURIN_WINDOW "Build the window (needs Qt 6 and VTK)" ON)
option(BURIN_TESTS "Build the tests and benchmarks" ON)
set(BURIN_SANITIZE "" CACHE STRING "The sanitizers for the engine; for the sanitize and races presets")
set(BURIN_RELEASED_TESTS "" CACHE PATH "A copy of a release whose tests take the place of ours; for tests/released.sh")
option(BURIN_FUZZ "Build the fuzzer; for the fuzz preset" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -Werror -fno-math-errno)

if(BURIN_SANITIZE)
  add_link_options(-fsanitize=${BURIN_SANITIZE})
endif()

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${CCACHE})
endif()
find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()

# Sets OUT to the sources and headers of FOLDER and its subfolders.
function(burin_sources out folder)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
  set(${out} ${files} PARENT_SCOPE)
endfunction()

# Compiles TARGET's files in batches. Most of a file's time goes to templates, which a batch makes only once.
function(burin_batch target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  if(NOT CMAKE_UNITY_BUILD) # The presets that set it choose their own size.
    set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
  endif()
endfunction()

add_subdirectory(core)
if(BURIN_WINDOW)
  find_package(Qt6 6.4 REQUIRED COMPONENTS OpenGLWidgets Svg Test Widgets)
  add_subdirectory(render)
  add_subdirectory(resources)
  add_subdirectory(ui)
endif()
add_subdirectory(core/compat)
add_subdirectory(app)
add_subdirectory(packaging)
if(BURIN_TESTS)
  enable_testing()
  if(BURIN_RELEASED_TESTS)
    include_directories(BEFORE ${BURIN_RELEASED_TESTS})
    add_subdirectory(${BURIN_RELEASED_TESTS}/tests released_tests)
  else()
    add_subdirectory(tests)
  endif()
endif()
