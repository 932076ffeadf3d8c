# What `cmake --install` puts where, and the Debian package that CPack makes of it.
include(GNUInstallDirs)
find_package(Python3 REQUIRED)

install(TARGETS burin-cli)
install(TARGETS burin-cad DESTINATION libexec/burin) # Where core/io/cad/helper_process.cpp looks.

set(manuals ${CMAKE_CURRENT_BINARY_DIR}/burin-cli.1.gz ${CMAKE_CURRENT_BINARY_DIR}/burin.1.gz)
add_custom_command(OUTPUT ${manuals} DEPENDS burin-cli make_manuals.py burin-cli.1.in burin.1.in
                   COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/make_manuals.py $<TARGET_FILE:burin-cli>
                           ${CMAKE_CURRENT_BINARY_DIR} VERBATIM)
add_custom_target(manuals ALL DEPENDS ${manuals})
install(FILES ${manuals} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/burin)
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/burin)
# The programs have these built in. The copies are there to be read, run and adapted.
install(DIRECTORY ../resources/ DESTINATION ${CMAKE_INSTALL_DATADIR}/burin
        REGEX "/(icons|CMakeLists\\.txt|__pycache__)$|\\.(py|png|qss)$" EXCLUDE)

if(BURIN_WINDOW)
  install(TARGETS burin)
  install(FILES burin.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES burin.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
  install(FILES ../resources/icons/burin.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
  # What the window loads while it runs; dpkg-shlibdeps finds the rest.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, fonts-inter, libgl1-mesa-dri, libqt6svg6, qt6-qpa-plugins")
endif()

execute_process(COMMAND git log -1 "--format=%an <%ae>" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                OUTPUT_VARIABLE last_author OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT last_author) # A source archive has no history, and CPack insists on a maintainer.
  set(last_author "Burin maintainers")
endif()
set(BURIN_MAINTAINER "${last_author}" CACHE STRING "The package's maintainer, as NAME <ADDRESS>")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME burin)
set(CPACK_PACKAGE_CONTACT "${BURIN_MAINTAINER}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "CAM workbench for moulds, dies and reliefs")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Burin turns STEP, IGES and mesh files into milling programs. It proves each
program against the part, the stock and the fixtures before it is exported.
This package holds the window, burin, and the command line, burin-cli.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-nanum, hicolor-icon-theme, shared-mime-info")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
    WORLD_READ WORLD_EXECUTE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
