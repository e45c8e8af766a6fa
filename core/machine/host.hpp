// The kernel as a whole: the tables that modules get, and its own start and end.
#pragma once

#include <alcides/abi/base.h>

namespace alcides::machine {

// Sets alcides::host and alcides::self, after which the SDK works inside the kernel.
void publish_host();

// The default machine, with no module loaded. Its end is a clean shutdown.
class Kernel {
public:
    Kernel();
    Kernel(const Kernel&) = delete;
    Kernel& operator=(const Kernel&) = delete;
    ~Kernel();
};

void withdraw_observers(const AlcModule& owner);

} // namespace alcides::machine
