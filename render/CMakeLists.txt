find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel RenderingCore RenderingOpenGL2)

burin_sources(sources .)
add_library(render STATIC ${sources})
target_link_libraries(render PUBLIC core_stock core_region core_blend core_visibility PRIVATE ${VTK_LIBRARIES})
target_precompile_headers(render REUSE_FROM core_base)
burin_batch(render)
set_source_files_properties(scene.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # It alone reads VTK.
vtk_module_autoinit(TARGETS render MODULES ${VTK_LIBRARIES})
