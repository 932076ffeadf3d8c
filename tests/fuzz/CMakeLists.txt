# Other presets compile it too, so that it cannot fall behind the parsers.
add_library(burin_fuzz_parsers OBJECT parsers.cpp)
target_link_libraries(burin_fuzz_parsers PUBLIC core_planner ${ZIP_LIBRARY})

if(BURIN_FUZZ)
  add_executable(fuzz_parsers)
  target_link_libraries(fuzz_parsers PRIVATE burin_fuzz_parsers)
  target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
  # To build several times as fast: no parser runs the first of these, and little of the second is parsers.
  foreach(module compound contact feature section stock strategy toolpath verify visibility)
    target_compile_options(core_${module} PRIVATE -O0 -g0 -fno-sanitize=all)
  endforeach()
  foreach(module blend document operations pipeline planner)
    target_compile_options(core_${module} PRIVATE -O0)
  endforeach()
endif()
