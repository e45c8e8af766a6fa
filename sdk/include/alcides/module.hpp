// Defining a module:
//
//     ALCIDES_MODULE(.name = "hdt1403", .summary = "Line printers", .device = add_printers);
#pragma once

#include <alcides/failure.hpp>

namespace alcides {

// A section fails by throwing. See AlcModuleDescriptor for what belongs in each.
struct Module {
    using Section = void (*)();

    const char* name = nullptr;
    const char* summary = "";
    const char* version = "1";
    Section dependency = nullptr;
    Section registration = nullptr;
    Section resolver = nullptr;
    Section device = nullptr;
    Section instruction = nullptr;
    Section final = nullptr;
};

inline void require(const char* name, const char* version, size_t size) {
    check(host->loader->require(self, name, version, size));
}

inline void offer(const char* name, const char* version, size_t size) {
    check(host->loader->offer(self, name, version, size));
}

inline void add_symbol(const char* name, const void* address) {
    check(host->loader->add_symbol(self, name, address));
}

template <class T> const T* find_symbol(const char* name) {
    return static_cast<const T*>(host->loader->find_symbol(self, name));
}

template <class T> const T* find_symbol_beneath(const char* name) {
    return static_cast<const T*>(host->loader->find_symbol_beneath(self, name));
}

namespace detail {

inline AlcResult run_if_any(Module::Section section) {
    return section != nullptr ? guarded(section) : ALC_OK;
}

template <const Module& Definition, Module::Section Module::*Which>
AlcResult run_section(const AlcHost* kernel_tables, AlcModule* handle) {
    if (host == nullptr || self != handle) {
        host = kernel_tables;
        self = handle;
    }
    return run_if_any(Definition.*Which);
}

template <const Module& Definition> constexpr AlcModuleDescriptor describe() {
    return {sizeof(AlcModuleDescriptor),
            ALC_ABI_VERSION,
            Definition.name,
            Definition.version,
            Definition.summary,
            run_section<Definition, &Module::dependency>,
            run_section<Definition, &Module::registration>,
            run_section<Definition, &Module::resolver>,
            run_section<Definition, &Module::device>,
            run_section<Definition, &Module::instruction>,
            run_section<Definition, &Module::final>};
}

} // namespace detail
} // namespace alcides

#define ALCIDES_MODULE(...)                                                                        \
    static constexpr ::alcides::Module alcides_definition{__VA_ARGS__};                            \
    ALC_EXPORT constexpr AlcModuleDescriptor alcides_module =                                      \
        ::alcides::detail::describe<alcides_definition>()
