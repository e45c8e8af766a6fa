// The translator as the kernel's execution engine.
#pragma once

#include "settings.hpp"

#include <cstddef>

namespace alcides::translator {

// Logs why, and adds nothing, if this host cannot run translated code.
void add_engine();
bool engine_added();

// From any thread. The first CPU to come by starts over with the new settings.
void change_settings(const Settings& wanted);

size_t cache_bytes_used();

} // namespace alcides::translator
