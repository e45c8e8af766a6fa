// What the rest of the kernel asks of the channel subsystem.
#pragma once

#include <alcides/abi/devices.h>
#include <alcides/fast/cpu.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace alcides::channel {

extern const AlcDeviceTable device_table;
const AlcChannelTable* instruction_services();

// Adds the commands and state of channels and devices: attach, ipl, devlist and the others.
void initialize();

// Ends all I/O and detaches every device.
void shut_down();

// I/O-system reset, under a cpu::Pause.
void reset();

// While one of these lives, every channel program is between commands and leaves storage alone.
class Freeze {
public:
    Freeze();
    Freeze(const Freeze&) = delete;
    Freeze& operator=(const Freeze&) = delete;
    ~Freeze();

private:
    std::vector<std::unique_ptr<class Hold>> holds_;
};

// Serves AlcMachineTable.
void load_parameter(uint8_t parameter[8]);

// The name of an attached device whose type the module provides.
std::optional<std::string> device_using(const AlcModule* module);
void withdraw(const AlcModule* module);

// Whether any I/O interruption is pending, whatever the masks. Cheap, and takes no lock.
bool io_interruption_waiting();

// Takes an interruption that the CPU's PSW and control registers enable, and stores all of it but
// the PSW in the prefix area. Returns the I/O address, which a BC-mode PSW holds.
std::optional<uint16_t> take_io_interruption(Cpu& cpu);

// Whether a channel report awaits its machine check; `take` ends that.
bool channel_report_waiting();
bool take_channel_report_condition();

} // namespace alcides::channel
