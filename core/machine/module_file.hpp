// From a file to a module whose sections have not run yet.
#pragma once

#include "core/machine/module.hpp"

namespace alcides::machine {

// Fails with what is wrong with the file. The CPUs keep running through this, which is most of the
// time that a load takes.
std::unique_ptr<AlcModule> open_module(const std::string& path);

} // namespace alcides::machine
