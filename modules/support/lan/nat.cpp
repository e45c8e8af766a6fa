// A private network behind libslirp, which turns the guest's traffic into the host's own sockets.
// The library is used on the event loop alone.
#include "lan/back_end.hpp"

#include <algorithm>
#include <cerrno>
#include <map>
#include <mutex>

#include <libslirp.h>
#include <poll.h>
#include <sys/epoll.h>

namespace alcides::lan {
namespace {

constexpr Ipv4 usual_guest = 0x0A00'020F; // 10.0.2.15
constexpr Ipv4 usual_mask = 0xFFFF'FF00;
constexpr size_t most_waiting = 1024;

struct Addresses {
    Ipv4 guest;
    Ipv4 gateway;
    Ipv4 name_server;
    Ipv4 mask = usual_mask;

    explicit Addresses(const LinkOptions& options)
        : guest(options.guest.value_or(usual_guest)),
          gateway(options.host.value_or(nearby(2) != guest ? nearby(2) : nearby(1))),
          name_server(nearby(3)) {
        while (name_server == guest || name_server == gateway) {
            ++name_server;
        }
        while ((guest & mask) != (gateway & mask)) {
            mask <<= 1;
        }
    }

    [[nodiscard]] Ipv4 nearby(Ipv4 number) const { return (guest & usual_mask) | number; }
};

in_addr network_order(Ipv4 address) { return {htonl(address)}; }

// One descriptor that is readable whenever a socket of the library is ready. Its sockets come and
// go too often for a watch on each.
class Readiness {
public:
    [[nodiscard]] int descriptor() const { return set_.number(); }

    void await(const std::vector<pollfd>& sockets) {
        std::map<int, short> wanted;
        for (const pollfd& socket : sockets) {
            wanted[socket.fd] = socket.events;
            const auto known = awaited_.find(socket.fd);
            if (known == awaited_.end() || known->second != socket.events) {
                epoll_event event{static_cast<uint32_t>(socket.events), {}};
                epoll_ctl(set_.number(), known == awaited_.end() ? EPOLL_CTL_ADD : EPOLL_CTL_MOD,
                          socket.fd, &event);
            }
        }
        for (const auto& [socket, events] : awaited_) {
            if (!wanted.contains(socket)) {
                epoll_ctl(set_.number(), EPOLL_CTL_DEL, socket, nullptr);
            }
        }
        awaited_ = std::move(wanted);
    }

    void forget(int socket) {
        if (awaited_.erase(socket) != 0) {
            epoll_ctl(set_.number(), EPOLL_CTL_DEL, socket, nullptr);
        }
    }

private:
    net::Descriptor set_{epoll_create1(EPOLL_CLOEXEC)};
    std::map<int, short> awaited_;
};

constexpr std::array<std::pair<int, short>, 5> event_codes{{{SLIRP_POLL_IN, POLLIN},
                                                            {SLIRP_POLL_OUT, POLLOUT},
                                                            {SLIRP_POLL_PRI, POLLPRI},
                                                            {SLIRP_POLL_ERR, POLLERR},
                                                            {SLIRP_POLL_HUP, POLLHUP}}};

class Nat final : public BackEnd {
public:
    Nat(const LinkOptions& options, Receive receive)
        : receive_(std::move(receive)), addresses_(options), host_loopback_(options.host_loopback),
          timer_([this] { serve(); }),
          watch_(readiness_.descriptor(), ALC_READABLE, [this](uint32_t) { serve(); }),
          slirp_(start(options), slirp_cleanup) {
        for (const Forward& forward : options.forwards) {
            if (slirp_add_hostfwd(slirp_.get(), forward.udp ? 1 : 0, network_order(forward.host),
                                  forward.host_port, network_order(addresses_.guest),
                                  forward.guest_port) != 0) {
                fail("cannot forward {}:{}: {}", net::to_text(forward.host), forward.host_port,
                     std::strerror(errno));
            }
        }
        timer_.arm({});
    }

    bool send(Bytes frame) override {
        // The library would pass these to the host's loopback interface unasked.
        const auto destination = destination_of(frame);
        if (destination && !host_loopback_ &&
            (net::is_loopback(*destination) || bits(*destination, 0, 7) == 0)) {
            return false;
        }
        const std::scoped_lock lock(mutex_);
        if (waiting_.size() == most_waiting) {
            return false;
        }
        if (waiting_.empty()) {
            timer_.arm({});
        }
        waiting_.emplace_back(frame.begin(), frame.end());
        return true;
    }

    [[nodiscard]] std::string describe() const override {
        return fmt::format("NAT (guest {}, gateway {}, DNS {})", net::to_text(addresses_.guest),
                           net::to_text(addresses_.gateway), net::to_text(addresses_.name_server));
    }

private:
    static Nat& from(void* context) { return *static_cast<Nat*>(context); }

    // The library asks for timers only with IPv6, which is off.
    static SlirpCb callbacks() {
        SlirpCb table{};
        table.send_packet = [](const void* frame, size_t size, void* context) {
            from(context).receive_({static_cast<const uint8_t*>(frame), size});
            return static_cast<ssize_t>(size);
        };
        table.clock_get_ns = [](void*) -> int64_t {
            return std::chrono::nanoseconds{std::chrono::steady_clock::now().time_since_epoch()}
                .count();
        };
        table.unregister_poll_fd = [](int socket, void* context) {
            from(context).readiness_.forget(socket);
        };
        table.register_poll_fd = table.unregister_poll_fd; // its number may have been another's
        table.guest_error = [](const char*, void*) {};
        table.notify = [](void*) {};
        return table;
    }

    Slirp* start(const LinkOptions& options) {
        SlirpConfig config{};
        config.version = 1;
        config.in_enabled = true;
        config.vnetwork = network_order(addresses_.guest & addresses_.mask);
        config.vnetmask = network_order(addresses_.mask);
        config.vhost = network_order(addresses_.gateway);
        config.vdhcp_start = network_order(addresses_.guest);
        config.vnameserver = network_order(addresses_.name_server);
        config.if_mtu = config.if_mru = options.mtu;
        config.disable_host_loopback = !host_loopback_;
        Slirp* const slirp = slirp_new(&config, &callbacks_, this);
        if (slirp == nullptr) {
            fail("NAT cannot work with an MTU of {}", options.mtu);
        }
        return slirp;
    }

    void serve() {
        std::vector<Packet> frames;
        {
            const std::scoped_lock lock(mutex_);
            frames.swap(waiting_);
        }
        for (const Packet& frame : frames) {
            slirp_input(slirp_.get(), frame.data(), static_cast<int>(frame.size()));
        }
        list_sockets();
        const bool failed = poll(sockets_.data(), sockets_.size(), 0) < 0;
        slirp_pollfds_poll(slirp_.get(), failed ? 1 : 0, events_of, this);
        const std::chrono::milliseconds pause = list_sockets();
        readiness_.await(sockets_);

        const std::scoped_lock lock(mutex_);
        timer_.arm(waiting_.empty() ? pause : std::chrono::milliseconds{});
    }

    // Returns how long the library can be left alone.
    std::chrono::milliseconds list_sockets() {
        uint32_t pause = UINT32_MAX;
        sockets_.clear();
        slirp_pollfds_fill(slirp_.get(), &pause, add_socket, this);
        return std::chrono::milliseconds{pause};
    }

    static int add_socket(int socket, int events, void* context) {
        pollfd& added = from(context).sockets_.emplace_back(pollfd{socket, 0, 0});
        for (const auto& [theirs, ours] : event_codes) {
            added.events = static_cast<short>(added.events | ((events & theirs) != 0 ? ours : 0));
        }
        return static_cast<int>(from(context).sockets_.size() - 1);
    }

    static int events_of(int index, void* context) {
        const pollfd& socket = from(context).sockets_.at(static_cast<size_t>(index));
        int events = 0;
        for (const auto& [theirs, ours] : event_codes) {
            events |= (socket.revents & ours) != 0 ? theirs : 0;
        }
        return events;
    }

    Receive receive_;
    Addresses addresses_;
    bool host_loopback_;
    SlirpCb callbacks_ = callbacks();
    std::mutex mutex_;
    std::vector<Packet> waiting_;
    std::vector<pollfd> sockets_;
    Readiness readiness_;
    Timer timer_;
    Watch watch_;
    std::unique_ptr<Slirp, void (*)(Slirp*)> slirp_;
};

// For adapters without Ethernet: frames their packets, and answers ARP in their name.
class PointToPointNat final : public BackEnd {
public:
    PointToPointNat(const LinkOptions& options, Receive receive)
        : receive_(std::move(receive)), nat_(options, [this](Bytes frame) { unwrap(frame); }) {}

    bool send(Bytes packet) override {
        return type_of(packet) == type_ipv4 && send_frame(type_ipv4, packet);
    }

    [[nodiscard]] std::string describe() const override { return nat_.describe(); }

private:
    bool send_frame(uint16_t type, Bytes payload) {
        EthernetHeader header{broadcast, mac_, {}};
        header.type = type;
        Packet frame;
        append(frame, bytes_of(header));
        append(frame, payload);
        return nat_.send(frame);
    }

    void unwrap(Bytes frame) {
        constexpr uint16_t reply = 2;
        const auto header = view_as<EthernetHeader>(frame);
        if (!header) {
            return;
        }
        const Bytes payload = frame.subspan(sizeof *header);
        if (header->type == type_ipv4 && type_of(payload)) {
            receive_(payload.first(std::min(payload.size(), length_of(payload))));
        } else if (auto arp = view_as<Arp>(payload); arp && header->type == type_arp) {
            arp->operation = reply;
            arp->target_mac = std::exchange(arp->sender_mac, mac_);
            std::swap(arp->sender, arp->target);
            send_frame(type_arp, bytes_of(*arp));
        }
    }

    Mac mac_ = made_up_mac(1);
    Receive receive_;
    Nat nat_;
};

} // namespace

std::unique_ptr<BackEnd> open_nat(Layer layer, const LinkOptions& options,
                                  BackEnd::Receive receive) {
    if (layer == Layer::ip) {
        return std::make_unique<PointToPointNat>(options, std::move(receive));
    }
    return std::make_unique<Nat>(options, std::move(receive));
}

} // namespace alcides::lan
