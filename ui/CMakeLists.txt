burin_sources(sources .)
add_library(ui STATIC ${sources})
target_link_libraries(ui PUBLIC core_planner core_sheet render Qt6::Widgets Qt6::OpenGLWidgets
                      PRIVATE burin_resources Qt6::Svg)
target_compile_definitions(ui PUBLIC QT_NO_KEYWORDS BURIN_VERSION="${PROJECT_VERSION}")
target_compile_options(ui PUBLIC -O1) # Builds faster than -O2. At -O0 the engine would link the window's slow templates.
target_precompile_headers(ui PRIVATE <Eigen/Geometry> <QAction> <QApplication> <QBoxLayout> <QCheckBox>
                          <QComboBox> <QFileDialog> <QGridLayout> <QHeaderView> <QLabel> <QLineEdit> <QMainWindow>
                          <QMenu> <QMouseEvent> <QOpenGLWidget> <QPainter> <QPainterPath> <QPointer> <QPushButton>
                          <QSettings> <QSlider> <QTimer> <QToolButton> <QTreeWidget> <filesystem> <span> <thread>)
burin_batch(ui)
