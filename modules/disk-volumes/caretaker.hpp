// The thread that syncs and tidies the volumes. It sleeps while nothing is written.
#pragma once

#include <mutex>

namespace alcides::disk {

// There is something to sync.
void alert_caretaker();
void stop_caretaker();

// Keeps the caretaker away from all volumes.
std::unique_lock<std::mutex> pause_caretaker();

} // namespace alcides::disk
