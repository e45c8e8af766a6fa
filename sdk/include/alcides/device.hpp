// Devices as classes. See alcides/abi/devices.h for threads, locks and outcomes.
#pragma once

#include <alcides/abi/devices.h>
#include <alcides/commands.hpp>
#include <alcides/state.hpp>

#include <cstdio>

namespace alcides {

using Outcome = AlcOutcome;

namespace status {
inline constexpr Outcome attention = ALC_ATTENTION;
inline constexpr Outcome modifier = ALC_STATUS_MODIFIER;
inline constexpr Outcome control_unit_end = ALC_CONTROL_UNIT_END;
inline constexpr Outcome busy = ALC_BUSY;
inline constexpr Outcome channel_end = ALC_CHANNEL_END;
inline constexpr Outcome device_end = ALC_DEVICE_END;
inline constexpr Outcome unit_check = ALC_UNIT_CHECK;
inline constexpr Outcome unit_exception = ALC_UNIT_EXCEPTION;
inline constexpr Outcome done = channel_end | device_end;

inline constexpr Outcome immediate = ALC_IMMEDIATE;
inline constexpr Outcome any_length = ALC_ANY_LENGTH;
inline constexpr Outcome would_block = ALC_WOULD_BLOCK;
inline constexpr Outcome wait = ALC_WAIT;
inline constexpr Outcome interrupt = ALC_INTERRUPT;
} // namespace status

class Ccw {
public:
    explicit Ccw(AlcCcw& raw) : raw_(&raw) {}

    [[nodiscard]] uint8_t command() const { return raw_->command; }
    [[nodiscard]] uint8_t previous() const { return raw_->previous; }
    [[nodiscard]] uint32_t count() const { return raw_->count; }
    [[nodiscard]] bool chained() const { return raw_->chained; }
    [[nodiscard]] bool chains_data() const { return raw_->chains_data; }
    [[nodiscard]] bool chains_command() const { return raw_->chains_command; }
    [[nodiscard]] bool may_block() const { return raw_->may_block; }
    [[nodiscard]] bool transfer_failed() const { return host->devices->transfer_failed(raw_); }

    size_t send(std::span<const uint8_t> bytes) {
        return host->devices->send(raw_, bytes.data(), bytes.size());
    }
    size_t receive(std::span<uint8_t> bytes) {
        return host->devices->receive(raw_, bytes.data(), bytes.size());
    }
    size_t receive_up_to(std::span<uint8_t> bytes) {
        return host->devices->receive_up_to(raw_, bytes.data(), bytes.size());
    }

private:
    AlcCcw* raw_;
};

// A derived class has a constructor (AlcDevice*, const Arguments&), which fails by throwing.
class Device {
public:
    explicit Device(AlcDevice* handle) : handle_(handle) {}
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    virtual ~Device() = default;

    // What this throws is logged, and ends the command with unit check.
    virtual Outcome execute(Ccw& ccw) = 0;

    virtual void reinitialize(const Arguments& /*arguments*/) {
        fail("this type of device takes no devinit; detach and attach it");
    }
    virtual void end_program() {}
    virtual void halt() {}
    virtual void reset() {}
    [[nodiscard]] virtual std::string describe() const = 0;
    virtual void transfer_state(Archive& archive) = 0;

    [[nodiscard]] uint16_t number() const {
        return static_cast<uint16_t>(host->devices->address(handle_));
    }

    // As messages name it: "0:000E".
    [[nodiscard]] std::string name() const {
        return fmt::format("{}:{:04X}", host->devices->address(handle_) >> 16, number());
    }

    // In the constructor: swapmod is carrying an earlier instance on, so keep its files.
    [[nodiscard]] bool takes_over() const { return host->devices->takes_over(handle_); }

    void signal(Outcome status) { host->devices->signal(handle_, static_cast<uint8_t>(status)); }
    void wake() { host->devices->wake(handle_); }

    // For std::scoped_lock.
    void lock() { host->devices->lock(handle_); }
    void unlock() { host->devices->unlock(handle_); }

private:
    AlcDevice* handle_;
};

namespace detail {

inline Device& device(void* instance) { return *static_cast<Device*>(instance); }

template <class Action> void run_logged(void* instance, Action&& action) {
    if (guarded(action) != ALC_OK) {
        log("HHC53090E", "{} {}", device(instance).name(), host->messages->last_failure());
    }
}

template <void (Device::*Method)()> void notify(void* instance) {
    run_logged(instance, [&] { (device(instance).*Method)(); });
}

inline AlcOutcome execute(void* instance, AlcCcw* raw) {
    Outcome outcome = status::done | status::unit_check;
    Ccw ccw{*raw};
    run_logged(instance, [&] { outcome = device(instance).execute(ccw); });
    return outcome;
}

template <class Type> void* create(AlcDevice* handle, const AlcArguments* arguments) {
    Device* instance = nullptr;
    guarded([&] { instance = new Type(handle, Arguments{*arguments}); });
    return instance;
}

} // namespace detail

template <class Type> void add_device_type(const char* name, const char* device_class) {
    using detail::device;
    const AlcDeviceType type{
        .size = sizeof type,
        .name = name,
        .device_class = device_class,
        .create = detail::create<Type>,
        .destroy = [](void* instance) { delete &device(instance); },
        .execute = detail::execute,
        .reinitialize =
            [](void* instance, const AlcArguments* arguments) {
                return guarded([&] { device(instance).reinitialize(Arguments{*arguments}); });
            },
        .end_program = detail::notify<&Device::end_program>,
        .halt = detail::notify<&Device::halt>,
        .reset = detail::notify<&Device::reset>,
        .describe =
            [](void* instance, char* text, size_t size) {
                guarded(
                    [&] { std::snprintf(text, size, "%s", device(instance).describe().c_str()); });
            },
        .transfer_state =
            [](void* instance, AlcArchive* raw) {
                Archive archive{raw};
                return guarded([&] { device(instance).transfer_state(archive); });
            },
    };
    check(host->devices->add_type(self, &type));
}

} // namespace alcides
