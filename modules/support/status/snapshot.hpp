// The machine at one moment, for consoles to show.
#pragma once

#include <alcides/operations.hpp>

#include <chrono>
#include <vector>

namespace alcides::status {

struct Cpu : AlcCpuStatus {
    uint32_t address = 0;
    unsigned busy_percent = 0; // of one host core

    [[nodiscard]] bool wide() const { return architecture == ALC_ZARCH; }
    [[nodiscard]] bool waiting() const;
    [[nodiscard]] bool problem_state() const;

    [[nodiscard]] std::string name() const;
    [[nodiscard]] const char* state_name() const;
    [[nodiscard]] const char* architecture_name() const;

    // In hexadecimal words.
    [[nodiscard]] std::string psw_text() const;

    // A general or control register, as wide as the architecture has them.
    [[nodiscard]] std::string register_text(uint64_t value) const;
};

struct Device {
    uint32_t address;
    uint16_t subchannel;
    bool busy;
    bool pending;
    std::string type;
    std::string device_class;
    std::string description;

    [[nodiscard]] uint16_t number() const { return static_cast<uint16_t>(address); }

    // "000E", or "1:000E" outside the first channel subsystem.
    [[nodiscard]] std::string name() const;
};

struct Module {
    std::string name;
    std::string summary;
};

struct Snapshot {
    std::vector<Cpu> cpus;
    std::vector<Device> devices;
    std::vector<Module> modules;
    std::vector<std::string> commands;
    uint64_t storage_size = 0;
};

// Each CPU's load is measured from one snapshot to a later one.
class Observer {
public:
    // [control]
    Snapshot take_snapshot();

private:
    struct Load {
        std::chrono::steady_clock::time_point time;
        uint64_t busy_nanoseconds;
        unsigned percent;
    };

    unsigned load_of(const Cpu& cpu);

    Load loads_[ALC_MAX_CPUS]{};
};

} // namespace alcides::status
