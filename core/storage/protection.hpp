// From a logical address to an absolute one, with every check on the way.
#pragma once

#include "core/storage/code_watch.hpp"
#include "core/storage/spaces.hpp"

namespace alcides::storage {

enum class Intent : uint8_t { fetch, store, execute };

struct Permission {
    Exception exception = Exception::none;
    bool executable = true;
    uint64_t absolute = 0; // if translation got that far
    Window window{};       // the part of the page to which the same applies
};

// For `size` bytes within one page. Changes nothing but, with an exception, AlcCpu.exception.
Permission check_access(Cpu& cpu, const Space& space, uint64_t address, uint64_t size, unsigned key,
                        Intent intent);

} // namespace alcides::storage
