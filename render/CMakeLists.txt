find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel RenderingCore RenderingOpenGL2)

burin_sources(sources .)
add_library(burin_render STATIC ${sources})
target_link_libraries(burin_render PUBLIC burin_toolpath burin_region burin_blend burin_visibility PRIVATE ${VTK_LIBRARIES})
target_precompile_headers(burin_render REUSE_FROM burin_base)
vtk_module_autoinit(TARGETS burin_render MODULES ${VTK_LIBRARIES})
