# Other presets compile it too, so that it cannot fall behind the parsers.
add_library(burin_fuzz_parsers OBJECT parsers.cpp)
target_link_libraries(burin_fuzz_parsers PUBLIC burin_job ${ZIP_LIBRARY})

if(BURIN_FUZZ)
  add_executable(fuzz_parsers)
  target_link_libraries(fuzz_parsers PRIVATE burin_fuzz_parsers)
  target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
  # No parser runs these, and they build several times as fast so.
  foreach(module compound contact section sheet strategy toolpath verify visibility)
    target_compile_options(burin_${module} PRIVATE -O0 -g0 -fno-sanitize=all)
  endforeach()
endif()
