// The life of a CPU's thread.
#pragma once

#include "core/cpu/processor.hpp"

namespace alcides::cpu {

void run_cpu(Processor& cpu);

} // namespace alcides::cpu
