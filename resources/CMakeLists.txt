file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} style.qss icons/*.svg examples/*)
list(FILTER files EXCLUDE REGEX "\\.py$")
list(TRANSFORM files REPLACE "(.+)" "<file alias=\"\\1\">${CMAKE_CURRENT_SOURCE_DIR}/\\1</file>")
string(JOIN "\n" files ${files})
file(CONFIGURE OUTPUT burin.qrc CONTENT "<RCC><qresource>\n${files}\n</qresource></RCC>\n")

add_library(burin_resources STATIC ${CMAKE_CURRENT_BINARY_DIR}/burin.qrc)
set_target_properties(burin_resources PROPERTIES AUTORCC ON UNITY_BUILD OFF LINKER_LANGUAGE CXX)
target_link_libraries(burin_resources PRIVATE Qt6::Core)
