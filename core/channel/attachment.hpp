// Attaching, changing and detaching devices. For commands; each takes its own locks, and fails by
// throwing.
#pragma once

#include "core/channel/subchannel.hpp"

namespace alcides::channel {

using Words = std::vector<std::string>;

Subchannel& attached_at(DeviceAddress address);
std::vector<Subchannel*> all_attached();

// The module's side alone, from the device's type and arguments.
void create_instance(AlcDevice& device);
void destroy_instance(AlcDevice& device);

void attach(DeviceAddress address, std::string_view type_name, const Words& arguments);
void detach(Subchannel& subchannel);
void renumber(Subchannel& subchannel, DeviceAddress address);
void reinitialize(Subchannel& subchannel, const Words& arguments);

// The device's own line for devlist.
std::string describe(AlcDevice& device);

} // namespace alcides::channel
