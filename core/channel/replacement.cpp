#include "core/channel/replacement.hpp"

#include "core/channel/attachment.hpp"
#include "core/channel/scheduler.hpp"
#include "core/machine/state.hpp"

#include <alcides/messages.hpp>

namespace alcides::channel {
namespace {

using Type = std::shared_ptr<const DeviceType>;

void take_over(AlcDevice& device, const Type& type, const machine::Snapshot& state) {
    device.type = type;
    device.takes_over = true;
    const AlcResult created = guarded([&] { create_instance(device); });
    device.takes_over = false;
    check(created);

    std::unique_lock lock{device.mutex};
    if (guarded([&] { state.restore(type->calls.transfer_state, device.instance); }) != ALC_OK) {
        const std::string cause = host->messages->last_failure();
        lock.unlock();
        destroy_instance(device);
        fail("device {}: {}", device.name(), cause);
    }
}

machine::Snapshot state_of(AlcDevice& device) {
    const std::scoped_lock lock{device.mutex};
    return {device.type->calls.transfer_state, device.instance};
}

// Detaches a device that has lost its instance.
void abandon(Subchannel& subchannel) {
    DeviceType inert{};
    inert.calls.destroy = [](void* /*instance*/) {};
    subchannel.device.type = std::make_shared<DeviceType>(inert);
    detach(subchannel);
}

// The old instance goes first, since it holds the files and ports that the new one needs.
void move_device(Subchannel& subchannel, const Type& type) {
    AlcDevice& device = subchannel.device;
    const Type before = device.type;
    const machine::Snapshot state = state_of(device);
    destroy_instance(device);
    try {
        take_over(device, type, state);
    } catch (const Error&) {
        if (guarded([&] { take_over(device, before, state); }) != ALC_OK) {
            log("HHC53091E", "{}; it is detached", host->messages->last_failure());
            abandon(subchannel);
        }
        throw;
    }
    wake(subchannel); // the new instance knows nothing of a command that waits
}

} // namespace

void move_devices(const AlcModule* from, const AlcModule* to) {
    for (Subchannel* const subchannel : all_attached()) {
        const DeviceType& before = *subchannel->device.type;
        if (before.module != from) {
            continue;
        }
        const Type type = device_type_of(to, before.name);
        if (!type) {
            fail("it lacks the type {} of device {}", before.name, subchannel->device.name());
        }
        move_device(*subchannel, type);
    }
}

} // namespace alcides::channel
