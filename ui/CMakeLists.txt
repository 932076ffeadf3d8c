burin_sources(sources .)
add_library(burin_ui STATIC ${sources})
target_link_libraries(burin_ui PUBLIC burin_sheet burin_render Qt6::Widgets Qt6::OpenGLWidgets
                      PRIVATE burin_resources Qt6::Svg)
target_compile_definitions(burin_ui PUBLIC QT_NO_KEYWORDS BURIN_VERSION="${PROJECT_VERSION}")
target_compile_options(burin_ui PUBLIC -O0) # The long loops are in core and render; this builds in half the time.
target_precompile_headers(burin_ui PRIVATE <Eigen/Geometry> <QAction> <QApplication> <QBoxLayout> <QCheckBox>
                          <QComboBox> <QFileDialog> <QGridLayout> <QHeaderView> <QLabel> <QLineEdit> <QMainWindow>
                          <QMenu> <QMouseEvent> <QOpenGLWidget> <QPainter> <QPainterPath> <QPointer> <QPushButton>
                          <QSettings> <QSlider> <QTimer> <QToolButton> <QTreeWidget> <filesystem> <span> <thread>)
# Most of a file's time goes to Qt's and Eigen's templates, which a batch makes only once.
set_target_properties(burin_ui PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
