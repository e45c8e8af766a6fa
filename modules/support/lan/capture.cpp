#include "lan/capture.hpp"

#include <pcap/pcap.h>

namespace alcides::lan {

Capture::Capture(const std::string& path, Layer layer)
    : path_(path), file_(nullptr, pcap_dump_close) {
    const std::unique_ptr<pcap_t, void (*)(pcap_t*)> format{
        pcap_open_dead(layer == Layer::ethernet ? DLT_EN10MB : DLT_RAW, longest_packet),
        pcap_close};
    file_.reset(pcap_dump_open(format.get(), path.c_str()));
    if (!file_) {
        fail("cannot capture to {}", pcap_geterr(format.get()));
    }
}

void Capture::add(Bytes packet) {
    const auto size = static_cast<uint32_t>(packet.size());
    pcap_pkthdr header{{}, size, size};
    gettimeofday(&header.ts, nullptr);

    const std::scoped_lock lock(mutex_);
    if (!file_) {
        return;
    }
    pcap_dump(reinterpret_cast<u_char*>(file_.get()), &header, packet.data());
    if (pcap_dump_flush(file_.get()) != 0) {
        log("HHC60003E", "the capture to {} ends: {}", path_, std::strerror(errno));
        file_.reset();
    }
}

} // namespace alcides::lan
