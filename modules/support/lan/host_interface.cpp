// One of the host's own Ethernet interfaces, joined through libpcap.
#include "lan/back_end.hpp"
#include "lan/offload.hpp"

#include <pcap/pcap.h>

namespace alcides::lan {
namespace {

class HostInterface final : public BackEnd {
public:
    HostInterface(const std::string& name, size_t mtu, Receive receive)
        : name_(name), mtu_(mtu), receive_(std::move(receive)), handle_(open(name)),
          watch_(pcap_get_selectable_fd(handle_.get()), ALC_READABLE, [this](uint32_t) { read(); }),
          retry_([this] { set_receiving(true); }) {}

    bool send(Bytes frame) override {
        return pcap_inject(handle_.get(), frame.data(), frame.size()) >= 0;
    }

    void set_receiving(bool receiving) override {
        watch_.set_interest(receiving ? ALC_READABLE : 0);
    }

    [[nodiscard]] std::string describe() const override { return "the interface " + name_; }

private:
    using Handle = std::unique_ptr<pcap_t, void (*)(pcap_t*)>;

    static Handle open(const std::string& name) {
        constexpr int buffer_size = 32 << 20;
        std::array<char, PCAP_ERRBUF_SIZE> cause{};
        Handle handle{pcap_create(name.c_str(), cause.data()), pcap_close};
        if (!handle) {
            fail("cannot join {}: {}", name, cause.data());
        }
        pcap_set_promisc(handle.get(), 1);
        pcap_set_immediate_mode(handle.get(), 1);
        pcap_set_snaplen(handle.get(), longest_packet + sizeof(EthernetHeader));
        pcap_set_buffer_size(handle.get(), buffer_size);
        if (const int result = pcap_activate(handle.get()); result < 0) {
            fail("cannot join {}: {}{}", name, pcap_statustostr(result),
                 advice_on(result == PCAP_ERROR_PERM_DENIED ? EPERM : 0));
        }
        if (pcap_datalink(handle.get()) != DLT_EN10MB) {
            fail("{} is no Ethernet interface", name);
        }
        pcap_setdirection(handle.get(), PCAP_D_IN);
        pcap_setnonblock(handle.get(), 1, cause.data());
        return handle;
    }

    // A frame that was cut short is passed on empty, to be counted.
    void read() {
        constexpr int batch = 64;
        const auto pass_on = [](u_char* context, const pcap_pkthdr* header, const u_char* frame) {
            const auto& joined = *reinterpret_cast<HostInterface*>(context);
            finish_offloaded({frame, header->caplen == header->len ? header->caplen : 0},
                             joined.mtu_, joined.receive_);
        };
        if (pcap_dispatch(handle_.get(), batch, pass_on, reinterpret_cast<u_char*>(this)) < 0) {
            set_receiving(false); // the interface is down, and would keep the loop spinning
            retry_.arm(std::chrono::seconds{1});
        }
    }

    std::string name_;
    size_t mtu_;
    Receive receive_;
    Handle handle_;
    Watch watch_;
    Timer retry_;
};

} // namespace

std::unique_ptr<BackEnd> join_interface(Layer layer, const LinkOptions& options,
                                        BackEnd::Receive receive) {
    if (layer != Layer::ethernet) {
        fail("--join needs an Ethernet adapter, such as LCS");
    }
    constexpr size_t usual_mtu = 1500;
    return std::make_unique<HostInterface>(
        options.joined, options.mtu != 0 ? options.mtu : usual_mtu, std::move(receive));
}

} // namespace alcides::lan
