// Loading and unloading modules. All of this needs the command lock.
#pragma once

#include "core/machine/module.hpp"
#include "hdl/dependencies.hpp"

#include <vector>

namespace alcides::machine {

extern const AlcLoaderTable loader_table;

AlcModule& add_kernel_module();

// The kernel first, and the others as they were loaded.
const std::vector<std::unique_ptr<AlcModule>>& loaded_modules();
const hdl::Dependencies& dependencies();

// By its name, an alias or its path. Null if it is not loaded.
AlcModule* find_loaded(std::string_view name);

// All or nothing. A module that is loaded already stays as it is.
AlcModule& load_module(std::string_view name);

// One that cannot be loaded is a warning.
void load_default_modules();

// Fails, with the reason, while anything depends on the module.
void unload_module(AlcModule& module);

// Puts the file's module in the place of one of the same name, with the old one's state and
// devices. All or nothing.
AlcModule& replace_module(AlcModule& old, const std::string& path);

// Once CPUs and devices are gone.
void unload_all_modules();

} // namespace alcides::machine
