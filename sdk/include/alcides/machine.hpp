// The machine as a whole, and its code page.
#pragma once

#include <alcides/abi/machine.h>
#include <alcides/failure.hpp>

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace alcides {

inline const AlcMachineTable& the_machine() { return *host->machine; }

inline uint8_t to_guest(char letter) {
    return the_machine().host_to_guest()[static_cast<uint8_t>(letter)];
}

inline char to_host(uint8_t ebcdic) {
    return static_cast<char>(the_machine().guest_to_host()[ebcdic]);
}

inline std::vector<uint8_t> to_guest(std::string_view text) {
    const uint8_t* const table = the_machine().host_to_guest();
    std::vector<uint8_t> ebcdic(text.size());
    for (size_t at = 0; at < text.size(); ++at) {
        ebcdic[at] = table[static_cast<uint8_t>(text[at])];
    }
    return ebcdic;
}

inline std::string to_host(std::span<const uint8_t> ebcdic) {
    const uint8_t* const table = the_machine().guest_to_host();
    std::string text(ebcdic.size(), ' ');
    for (size_t at = 0; at < ebcdic.size(); ++at) {
        text[at] = static_cast<char>(table[ebcdic[at]]);
    }
    return text;
}

template <void (*Reset)()> void on_subsystem_reset() {
    constexpr auto observer = [](void* /*context*/, uint32_t event) {
        if (event == ALC_ON_SUBSYSTEM_RESET) {
            guarded(Reset);
        }
    };
    check(the_machine().observe(self, observer, nullptr));
}

} // namespace alcides
