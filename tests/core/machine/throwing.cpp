// A module that lets an exception cross the boundary, as one without the C++ wrapper might.
#include <alcides/abi/module.h>

#include <stdexcept>

namespace {

AlcResult throw_up(const AlcHost* /*host*/, AlcModule* /*self*/) {
    throw std::runtime_error("out of its depth");
}

constexpr AlcModuleDescriptor describe() {
    AlcModuleDescriptor descriptor{};
    descriptor.size = sizeof descriptor;
    descriptor.abi_version = ALC_ABI_VERSION;
    descriptor.name = "probe-throwing";
    descriptor.device = throw_up;
    return descriptor;
}

} // namespace

ALC_EXPORT constexpr AlcModuleDescriptor alcides_module = describe();
