#include "core/machine/module_file.hpp"

#include <alcides/messages.hpp>

namespace alcides::machine {
namespace {

// The dependency section of a module for Hercules 3 or 4.
constexpr std::string_view hercules_symbols[] = {"hdl_depc", "hdl_check_depends_ep"};

} // namespace

std::unique_ptr<AlcModule> open_module(const std::string& path) {
    const hdl::ObjectFile file{path};
    auto module = std::make_unique<AlcModule>();
    const void* descriptor = nullptr;
    if (file.mentions(ALC_MODULE_SYMBOL)) {
        module->code = std::make_unique<hdl::SharedObject>(path);
        descriptor = module->code->symbol(ALC_MODULE_SYMBOL);
    } else if (file.mentions(hercules_symbols[0]) || file.mentions(hercules_symbols[1])) {
        fail("{} was built for Hercules; it must be ported to the Alcides SDK", path);
    }
    if (descriptor == nullptr) {
        fail("{} is no module: it does not export {}", path, ALC_MODULE_SYMBOL);
    }
    module->descriptor = copy_of(static_cast<const AlcModuleDescriptor*>(descriptor));
    if (module->descriptor.abi_version > ALC_ABI_VERSION) {
        fail("{} was built for ABI version {}, and this Alcides has version {}; upgrade Alcides",
             path, module->descriptor.abi_version, ALC_ABI_VERSION);
    }
    module->name = text_or_empty(module->descriptor.name);
    if (module->descriptor.abi_version == 0 || module->name.empty()) {
        fail("the descriptor in {} lacks its size, ABI version or name", path);
    }
    module->path = path;
    return module;
}

} // namespace alcides::machine
