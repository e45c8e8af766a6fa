// Device numbers as people write them.
#pragma once

#include "core/channel/device.hpp"

namespace alcides::channel {

// "[n:]CCUU".
DeviceAddress parse_device_address(std::string_view word);

// "[n:]" and then, between commas, any of "CCUU", "CCUU-CCUU" and "CCUU.COUNT".
std::vector<DeviceAddress> parse_device_group(std::string_view word);

// Replaces $(CUU) and its like.
std::string with_device_symbols(std::string_view word, DeviceAddress address);

} // namespace alcides::channel
