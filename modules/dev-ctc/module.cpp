#include "ctce.hpp"
#include "packet_device.hpp"

#include <alcides/module.hpp>

namespace alcides::ctc {
namespace {

void add_adapters() {
    for (const char* type : {"3088", "CTCI", "CTCT", "LCS", "PTP"}) {
        add_device_type<PacketDevice>(type, "CTCA");
    }
    add_device_type<Ctce>("CTCE", "CTCA");
}

} // namespace
} // namespace alcides::ctc

ALCIDES_MODULE(.name = "hdt3088", .summary = "Channel-to-channel and network adapters",
               .resolver = alcides::lan::find_netdev, .device = alcides::ctc::add_adapters);
