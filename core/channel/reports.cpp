#include "core/channel/reports.hpp"

#include "core/channel/channel.hpp"
#include "core/cpu/cpus.hpp"

#include <alcides/abi/machine.h>

namespace alcides::channel {
namespace {

// The fields of a channel-report word.
constexpr uint32_t solicited = 0x4000'0000;
constexpr uint32_t overflow = 0x2000'0000;
constexpr uint32_t chained = 0x1000'0000;
constexpr uint32_t from_subchannel = 0x0300'0000;
constexpr uint32_t from_channel_path = 0x0400'0000;
constexpr uint32_t ancillary = 0x0080'0000;
constexpr uint32_t initialized = 0x0002'0000;
constexpr uint32_t parameters_initialized = 0x0004'0000;

constexpr size_t most_words = 1024;

void report(std::initializer_list<uint32_t> words) {
    if (reports.words.size() < most_words) {
        reports.words.insert(reports.words.end(), words);
    } else {
        reports.words.back() |= overflow;
    }
    report_condition = true;
    cpu::announce_channel_report();
}

// Devices that are attached before any guest runs are no news to it.
bool guest_is_present() {
    for (uint32_t address = 0; address < ALC_MAX_CPUS; ++address) {
        if (cpu::state_of(address) > ALC_CPU_STOPPED) {
            return true;
        }
    }
    return reports.guest_has_looked;
}

} // namespace

void report_subchannel_change(const Subchannel& subchannel) {
    if (in_s370_mode() || !guest_is_present()) {
        return;
    }
    constexpr uint32_t kind = from_subchannel | ancillary | parameters_initialized;
    const uint32_t word = kind | bits(subchannel.id, 16, 31);
    if (const uint32_t set = subchannel.address().set) {
        report({word | chained, kind | set << 4});
    } else {
        report({word});
    }
}

void report_path_reset(uint8_t path) {
    report({solicited | from_channel_path | initialized | path});
}

uint32_t take_channel_report() {
    const Lock lock{subchannel_mutex};
    if (reports.words.empty()) {
        return 0;
    }
    const uint32_t word = reports.words.front();
    reports.words.erase(reports.words.begin());
    if (reports.words.empty()) {
        report_condition = false;
    }
    return word;
}

bool channel_report_waiting() { return report_condition; }
bool take_channel_report_condition() { return report_condition.exchange(false); }

} // namespace alcides::channel
