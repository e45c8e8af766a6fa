// The services of VM's control program that CMS and others expect.
#include "functions.hpp"

#include <algorithm>
#include <ctime>

namespace alcides::diagnose {
namespace {

uint64_t doubleword_in(Cpu& cpu, unsigned r) {
    cpu.require(real_address_in(cpu, r) % 8 == 0);
    return real_address_in(cpu, r);
}

std::tm local_time() {
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    localtime_r(&now, &local);
    return local;
}

template <size_t Size> Name<Size> formatted(const std::tm& time, const char* format) {
    char text[Size + 1]{};
    return name_of<Size>({text, std::strftime(text, sizeof text, format, &time)});
}

void store_extended_identification(Cpu& cpu, Registers r) {
    constexpr uint16_t in_partition = 0x8000;
    constexpr uint16_t in_zarch = 0x4000;
    constexpr uint64_t program_products = 0x7FFF'FE00'0000'0000;
    struct {
        Name<8> system;
        Big<uint16_t> environment;
        uint8_t version;
        uint8_t version_code;
        Big<uint16_t> logout_length;
        Big<uint16_t> cpu_address;
        Name<8> user;
        Big<uint64_t> products;
        Big<uint32_t> zone_seconds;
        Big<uint32_t> release;
    } block{};
    block.system = block.user = identity().partition_name;
    block.environment = (identity().partitioned ? in_partition : 0) |
                        (cpu.has(Facility::zarch_installed) ? in_zarch : 0);
    block.version_code = identity().version;
    block.cpu_address = cpu.address;
    block.products = program_products;
    block.zone_seconds = static_cast<uint32_t>(local_time().tm_gmtoff);
    const auto room = cpu.gpr<uint32_t>(r.y);
    const uint32_t stored = std::min<uint32_t>(room, sizeof block);
    store_real_bytes(cpu, doubleword_in(cpu, r.x), &block, stored);
    cpu.set_gpr(r.y, room - stored);
}

struct PseudoTimer {
    Name<8> date;
    Name<8> time;
    Big<uint64_t> virtual_microseconds;
    Big<uint64_t> total_microseconds;
};

PseudoTimer read_pseudo_timer(const std::tm& now) {
    timespec used{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    PseudoTimer timer{formatted<8>(now, "%D"), formatted<8>(now, "%T"), {}, {}};
    timer.virtual_microseconds = timer.total_microseconds =
        static_cast<uint64_t>(used.tv_sec * 1'000'000 + used.tv_nsec / 1000);
    return timer;
}

void store_pseudo_timer(Cpu& cpu, Registers r) {
    store_block(cpu, doubleword_in(cpu, r.x), read_pseudo_timer(local_time()));
}

void store_extended_pseudo_timer(Cpu& cpu, Registers r) {
    constexpr uint32_t least_size = 48;
    constexpr uint8_t iso_dates = 0x20;
    const std::tm now = local_time();
    const struct {
        PseudoTimer timer;
        Name<10> full_date;
        uint8_t reserved_42[6];
        Name<10> iso_date;
        uint8_t version;
        uint8_t date_formats[2];
        uint8_t reserved_61[3];
    } block{read_pseudo_timer(now),
            formatted<10>(now, "%m/%d/%Y"),
            {},
            formatted<10>(now, "%F"),
            1,
            {iso_dates, iso_dates},
            {}};
    const auto room = cpu.gpr<uint32_t>(r.y);
    cpu.require(r.x != r.y && room >= least_size);
    store_real_bytes(cpu, doubleword_in(cpu, r.x), &block, std::min<size_t>(room, sizeof block));
}

void give_storage_size(Cpu& cpu, Registers r) {
    cpu.set_gpr(r.x,
                static_cast<uint32_t>(std::min(the_machine().storage_size(), addressing_31 + 1)));
}

void describe_storage(Cpu& cpu, Registers r) {
    enum : uint8_t { highest_byte = 0x00, highest_bytes = 0x0C, extents = 0x10 };
    const uint64_t last = the_machine().storage_size() - 1;
    const auto function = cpu.gpr<uint32_t>(r.y);
    if (function == highest_byte) {
        cpu.set_gpr(r.x, static_cast<uint32_t>(std::min(last, addressing_31)));
        return;
    }
    cpu.require(cpu.is(Architecture::zarch) && (function == highest_bytes || function == extents));
    if (function == highest_bytes) {
        cpu.gr[r.x] = cpu.gr[r.y] = last;
        return;
    }
    const uint64_t extent[] = {0, big_endian(last)};
    cpu.require(r.x % 2 == 0 && cpu.gr[r.x] % sizeof extent == 0 && cpu.gr[r.x + 1] != 0 &&
                cpu.gr[r.x + 1] % sizeof extent == 0);
    store_block(cpu, real_address_in(cpu, r.x), extent);
    cpu.gr[r.y] = 1;
    cpu.set_cc(0);
}

void find_saved_segment(Cpu& cpu, Registers r) {
    constexpr uint32_t does_not_exist = 44;
    cpu.set_gpr(r.y, does_not_exist);
    cpu.set_cc(2);
}

// No error has ever made the control program IPL this machine again.
void store_reipl_data(Cpu& cpu, Registers r) {
    constexpr uint32_t no_information = 4;
    cpu.require(cpu.gpr<int32_t>(r.y) >= 0);
    if (cpu.gpr<int32_t>(r.y) > 0) {
        store_real(cpu, real_address_in(cpu, r.x), uint8_t{0});
    }
    cpu.set_gpr(r.y, no_information);
}

// The machine's clock is the real one, so the two differ by nothing.
void give_tod_epoch(Cpu& cpu, Registers r) {
    enum : uint8_t { features, epoch };
    constexpr uint32_t both_functions = 0xC000'0000;
    const auto function = cpu.gpr<uint32_t>(r.x);
    cpu.require(r.y % 2 == 0 && function <= epoch);
    cpu.set_gpr(r.y, function == features ? both_functions : 0);
    cpu.set_gpr(r.y + 1, uint32_t{0});
}

// No page is ever taken away, so all that is left of a release is the keys that come with it.
void release_pages(Cpu& cpu, Registers r) {
    enum : uint8_t { establish, cancel, cancel_all, cancel_and_validate };
    constexpr uint8_t protection_bits = 0xF8;
    cpu.require_even(r.x);
    const auto function = cpu.gpr<uint8_t>(r.x + 1);
    const uint64_t first = block_of(cpu.gr[r.x] & addressing_31);
    const uint64_t last = block_of(cpu.gr[r.x + 1] & addressing_31);
    cpu.require(function <= cancel_and_validate &&
                (function == cancel_all || (first <= last && last < the_machine().storage_size())));
    if ((function == cancel || function == cancel_and_validate) && r.y != 0) {
        for (uint64_t page = first; page < last + block_size;
             page += uint64_t{1} << cpu.page_shift) {
            kernel().change_key(&cpu, page, cpu.gpr<uint8_t>(r.y), protection_bits);
        }
    }
    cpu.set_cc(0);
}

// For requests that concern only the control program's own workings.
void accept(Cpu& cpu, Registers /*r*/) { cpu.set_cc(0); }

void accept_with_code(Cpu& cpu, Registers r) {
    cpu.set_gpr(r.y, uint32_t{0});
    cpu.set_cc(0);
}

constexpr Function functions[] = {
    {0x000, store_extended_identification},
    {0x00C, store_pseudo_timer},
    {0x05C, accept}, // editing of error messages
    {0x060, give_storage_size},
    {0x064, find_saved_segment},
    {0x0B0, store_reipl_data},
    {0x0DC, accept_with_code}, // monitor records
    {0x214, release_pages},
    {0x220, give_tod_epoch},
    {0x23C, accept_with_code}, // address-space services
    {0x260, describe_storage},
    {0x264, accept}, // communication area
    {0x270, store_extended_pseudo_timer},
    {0x274, accept}, // time-zone interruptions
};

} // namespace

constexpr Table virtual_machine{functions};

} // namespace alcides::diagnose
