#include "core/channel/trace.hpp"

#include "core/channel/device.hpp"
#include "core/storage/main_storage.hpp"

#include <alcides/machine.hpp>
#include <alcides/messages.hpp>

namespace alcides::channel {
namespace {

// The start of the CCW's data or of its list of indirect addresses, in hexadecimal and as text.
std::string preview(const Ccw& ccw) {
    constexpr size_t most_bytes = 16;
    const size_t size = std::min<size_t>(ccw.count, most_bytes);
    if (size == 0 || !storage::contains(ccw.address, size)) {
        return "";
    }
    std::string digits;
    std::string text;
    for (const uint8_t byte : std::span{storage::bytes_at(ccw.address), size}) {
        digits += fmt::format("{:02X}{}", byte, text.size() % 4 == 3 ? " " : "");
        const char letter = to_host(byte);
        text += letter >= ' ' && letter <= '~' ? letter : '.';
    }
    return fmt::format("=>{:36}{}", digits, text);
}

} // namespace

void trace_ccw(const AlcDevice& device, const uint8_t* bytes, const Ccw& ccw) {
    log("HHC01315I", "{} CHAN: ccw {:08X} {:08X}{}", device.name(), load_big<uint32_t>(bytes),
        load_big<uint32_t>(bytes + 4), ccw.is_input() ? "" : preview(ccw));
}

void trace_status(const AlcDevice& device, const Ccw& first, uint8_t device_status,
                  uint8_t subchannel_status, uint16_t residual) {
    log("HHC01312I", "{} CHAN: stat {:02X}{:02X}, count {:04X}{}", device.name(), device_status,
        subchannel_status, residual, first.is_input() ? preview(first) : "");
}

void trace_signal(const AlcDevice& device, uint8_t status) {
    log("HHC53010I", "{} CHAN: the device signals status {:02X}", device.name(), status);
}

} // namespace alcides::channel
