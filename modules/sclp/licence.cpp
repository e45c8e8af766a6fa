#include "licence.hpp"

#include "information.hpp"

#include <alcides/abi/commands.h>
#include <alcides/machine.hpp>
#include <alcides/messages.hpp>

#include <algorithm>

namespace alcides::sclp {

Response identify_control_program(ByteView data) {
    constexpr size_t type_offset = 2;
    constexpr size_t type_size = 8;
    constexpr std::string_view licensed_types[] = {"MVS", "VM", "VSE", "TPF"};
    if (data.size() < type_offset + type_size) {
        return Response::event_not_accepted;
    }
    std::string type = to_host(data.subspan(type_offset, type_size));
    type.erase(type.find_last_not_of(' ') + 1);
    if (std::ranges::none_of(licensed_types, [&](auto each) { return type.starts_with(each); })) {
        return Response::complete;
    }
    if (identity().licensed) {
        log("HHC58020W", "{} is a licensed program; keeping to its licence is up to you", type);
    } else {
        log("HHC58021E", "{} is a licensed program, and PGMPRDOS is RESTRICTED; the CPUs stop",
            type);
        host->commands->submit("stopall");
    }
    return Response::complete;
}

} // namespace alcides::sclp
