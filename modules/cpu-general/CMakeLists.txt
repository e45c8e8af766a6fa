alcides_module(cpu-general DEFAULT
  SOURCES
    addition.cpp
    branching.cpp
    characters.cpp
    comparison.cpp
    conversion.cpp
    interlocked.cpp
    loading.cpp
    logic.cpp
    long_operands.cpp
    module.cpp
    multiplication.cpp
    shifting.cpp
    status.cpp
    storing.cpp
    strings.cpp
    translation.cpp
  LIBRARIES support-operands atomic)
