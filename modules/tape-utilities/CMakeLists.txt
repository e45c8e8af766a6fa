find_package(nlohmann_json REQUIRED)

alcides_module(tape-utilities
  UTILITIES hetget hetinit hetmap hetupd tapebrowse tapecopy tapemap tapesplt
  SOURCES browse.cpp copy.cpp extract.cpp json.cpp labels.cpp map.cpp module.cpp survey.cpp
          target.cpp
  LIBRARIES support-tape nlohmann_json::nlohmann_json)
