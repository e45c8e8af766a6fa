pkg_check_modules(ncurses REQUIRED IMPORTED_TARGET ncursesw)
alcides_module(panel COMMANDS panel panopt panrate pantitle
  SOURCES module.cpp line_editor.cpp log_page.cpp panel.cpp screen.cpp status_page.cpp
  LIBRARIES support-status support-net PkgConfig::ncurses)
