#include "core/storage/guest_storage.hpp"

#include "core/storage/protection.hpp"

#include <alcides/fast/guest.h>

namespace alcides::storage {
namespace {

[[noreturn]] void leave_for_host(cpu::Processor& guest, Exception exception) {
    guest.host_exception = exception;
    guest.repeat_instruction();
    guest.leave_instruction();
}

} // namespace

uint64_t locate_in_host(cpu::Processor& guest, uint64_t absolute, bool store) {
    const AlcGuest& rules = *guest.rules;
    if (absolute > rules.limit) {
        return nowhere;
    }
    Space space{0, Space::Kind::absolute};
    if (rules.pageable) {
        space = select_space(*guest.host, ALC_SPACE_PRIMARY);
        space.holds_guest = true;
    }
    const Permission permission = check_access(*guest.host, space, rules.origin + absolute, 1, 0,
                                               store ? Intent::store : Intent::fetch);
    if (permission.exception != Exception::none) {
        leave_for_host(guest, permission.exception);
    }
    return permission.absolute;
}

void locate_guest_prefix(cpu::Processor& guest) {
    guest.prefix_in_host = locate_in_host(guest, guest.prefix, true);
    if (guest.prefix_in_host == nowhere) {
        leave_for_host(guest, Exception::addressing);
    }
}

} // namespace alcides::storage
