// What is worked out about a region between decoding and emitting it.
#pragma once

#include "ir/ir.hpp"

namespace alcides::translator::ir {

void run_passes(Region& region);

} // namespace alcides::translator::ir
