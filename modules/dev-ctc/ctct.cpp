// CTCT: the blocks of CTCI, with the bare IP packets on a TCP connection to another emulator.
#include "ctci.hpp"

#include "net/connection.hpp"
#include "net/listener.hpp"

#include <random>

namespace alcides::ctc {
namespace {

using lan::Bytes;
using net::Descriptor;

struct Ends {
    uint16_t local_port;
    net::Ipv4 remote;
    uint16_t remote_port;
};

// Either side may be first, so each in turn calls and listens. Both happen on its own port, by
// which Hercules knows its peer.
class Stream final : public lan::BackEnd {
public:
    Stream(const Ends& ends, Receive receive, std::function<void(bool up)> changed)
        : ends_(ends), receive_(std::move(receive)), changed_(std::move(changed)),
          turn_([this] { call(); }) {
        listen(); // so that a port in use fails the statement
        turn_.arm({});
    }

    bool send(Bytes packet) override {
        constexpr size_t most_backlog = size_t{1} << 20;
        const std::scoped_lock lock(mutex_);
        return peer_ && peer_->backlog() < most_backlog &&
               peer_->send(packet.first(lan::length_of(packet)));
    }

    void set_receiving(bool receiving) override {
        const std::scoped_lock lock(mutex_);
        if (peer_) {
            peer_->set_reading(receiving);
        }
    }

    [[nodiscard]] bool is_up() const override { return up_; }

    [[nodiscard]] std::string describe() const override {
        return fmt::format("port {} to {}:{}{}", ends_.local_port, net::to_text(ends_.remote),
                           ends_.remote_port, up_ ? "" : " (no peer)");
    }

private:
    void call() {
        listener_.reset();
        if (up_) {
            return;
        }
        call_.emplace(ends_.remote, ends_.remote_port, ends_.local_port,
                      [this](Descriptor socket, std::string_view) {
                          call_.reset();
                          if (socket) {
                              begin(std::move(socket));
                          } else {
                              take_turn_later();
                              listen();
                          }
                      });
    }

    // At random, or two that began together would never meet.
    void take_turn_later() {
        turn_.arm(std::chrono::milliseconds{500 + std::random_device{}() % 1000});
    }

    void listen() {
        const std::string_view where =
            net::is_loopback(ends_.remote) ? net::loopback : net::every_interface;
        listener_.emplace(net::Endpoint{std::string{where}, ends_.local_port, {}},
                          [this](Descriptor socket, const net::Peer& caller) {
                              if (caller.ipv4 == ends_.remote && !up_) {
                                  begin(std::move(socket));
                              }
                          });
    }

    void begin(Descriptor socket) {
        net::keep_alive(socket, {});
        partial_.clear();
        {
            const std::scoped_lock lock(mutex_);
            peer_.emplace(std::move(socket), net::Connection::Handlers{
                                                 .received = [this](Bytes bytes) { split(bytes); },
                                                 .closed = [this](std::string_view) { end(); }});
        }
        up_ = true;
        changed_(true);
    }

    void end() {
        up_ = false;
        changed_(false);
        take_turn_later();
        const std::scoped_lock lock(mutex_);
        peer_.reset();
    }

    // Only the lengths in their own headers tell packets apart.
    void split(Bytes bytes) {
        lan::append(partial_, bytes);
        Bytes rest = partial_;
        while (rest.size() >= lan::ipv6_header_size || lan::type_of(rest)) {
            if (!lan::type_of(rest) || lan::length_of(rest) < lan::ipv4_header_size) {
                receive_({}); // to be counted
                peer_->drop("it sent something other than IP packets");
                return;
            }
            const size_t length = lan::length_of(rest);
            if (length > rest.size()) {
                break;
            }
            receive_(rest.first(length));
            rest = rest.subspan(length);
        }
        partial_.erase(partial_.begin(), partial_.end() - static_cast<ptrdiff_t>(rest.size()));
    }

    Ends ends_;
    Receive receive_;
    std::function<void(bool)> changed_;
    std::atomic<bool> up_ = false;
    lan::Packet partial_;
    std::optional<net::Listener> listener_;
    std::optional<net::Call> call_;
    std::mutex mutex_; // for threads other than the loop's to use the peer
    std::optional<net::Connection> peer_;
    Timer turn_;
};

class StreamAdapter final : public IpAdapter {
public:
    StreamAdapter(const Device& device, const lan::LinkOptions& options, const Ends& ends)
        : IpAdapter(device, options, [&](lan::BackEnd::Receive receive) {
              return std::make_unique<Stream>(ends, std::move(receive),
                                              [this](bool up) { on_change(up); });
          }) {}

    void join(Device& device) override { device_ = &device; }

private:
    void on_change(bool up) {
        log("HHC60010I", "{} has {} its peer", device_->name(), up ? "found" : "lost");
        if (up) {
            device_->signal(status::device_end);
        } else {
            wake_reader();
        }
    }

    Device* device_ = nullptr;
};

} // namespace

// The fourth operand is the size of a buffer, which here grows as needed.
std::shared_ptr<Adapter> make_ctct(const Device& device, Words words) {
    const lan::LinkOptions options{words};
    const std::vector<std::string>& operands = options.operands;
    if (operands.size() != 4) {
        fail("CTCT needs a local port, the remote host, its port and a buffer size");
    }
    decimal("the buffer size", operands[3], lan::ipv4_header_size, lan::longest_packet + 1);
    const Ends ends{static_cast<uint16_t>(decimal("the local port", operands[0], 1, UINT16_MAX)),
                    net::find_ipv4(operands[1]),
                    static_cast<uint16_t>(decimal("the remote port", operands[2], 1, UINT16_MAX))};
    return std::make_shared<StreamAdapter>(device, options, ends);
}

} // namespace alcides::ctc
