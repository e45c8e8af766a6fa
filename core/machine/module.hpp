// The kernel's side of a loaded module. The kernel itself is the first.
#pragma once

#include "hdl/module.hpp"
#include "hdl/shared_object.hpp"

#include <alcides/abi/module.h>

struct AlcModule : hdl::Module {
    std::unique_ptr<hdl::SharedObject> code;
    AlcModuleDescriptor descriptor{};
    bool loading = false;
    unsigned running_commands = 0;
};

namespace alcides::machine {

// A descriptor from an older module is shorter than today's, and zeros fill the rest.
template <class Descriptor> Descriptor copy_of(const Descriptor* given) {
    Descriptor copy{};
    __builtin_memcpy(&copy, given, given->size < sizeof copy ? given->size : sizeof copy);
    return copy;
}

inline std::string text_or_empty(const char* text) { return text != nullptr ? text : ""; }

} // namespace alcides::machine
