alcides_module(ecpsvm
  SOURCES assists.cpp cp_assists.cpp module.cpp virtual_timer.cpp vm_assists.cpp
  LIBRARIES support-privileged
  COMMANDS ecpsvm ecps:vm evm)
