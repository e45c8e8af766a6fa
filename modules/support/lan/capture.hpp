// A pcap file of an adapter's traffic.
#pragma once

#include "lan/options.hpp"

#include <memory>
#include <mutex>

struct pcap_dumper;

namespace alcides::lan {

class Capture {
public:
    // Fails with the cause.
    Capture(const std::string& path, Layer layer);

    // For any thread.
    void add(Bytes packet);

private:
    std::string path_;
    std::mutex mutex_;
    std::unique_ptr<pcap_dumper, void (*)(pcap_dumper*)> file_;
};

} // namespace alcides::lan
