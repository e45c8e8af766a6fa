#include "circuit.hpp"

#include "net/listener.hpp"
#include "telnet/session.hpp"

#include <map>

namespace alcides::lines {

using net::Descriptor;

// The lines that share a port. A call goes to the first that would answer, or is turned away.
class HuntGroup {
public:
    static std::shared_ptr<HuntGroup> at(const net::Endpoint& endpoint) {
        static std::map<std::string, std::weak_ptr<HuntGroup>> all;
        std::shared_ptr<HuntGroup> group = all[endpoint.text()].lock();
        if (!group) {
            all[endpoint.text()] = group = std::make_shared<HuntGroup>(endpoint);
        }
        return group;
    }

    explicit HuntGroup(const net::Endpoint& endpoint)
        : listener_(endpoint, [this](Descriptor socket, const net::Peer& peer) {
              for (Circuit* const line : lines) {
                  if (line->offer(socket, peer.name)) {
                      return;
                  }
              }
          }) {}

    std::vector<Circuit*> lines;

private:
    net::Listener listener_;
};

class Circuit::Telnet final : public telnet::Session {
public:
    Telnet(Circuit& circuit, Descriptor socket) : Session(std::move(socket)), circuit_(circuit) {
        if (circuit.options_.binary) {
            negotiate(TELNET_DO, TELNET_TELOPT_BINARY);
            negotiate(TELNET_WILL, TELNET_TELOPT_BINARY);
        }
    }

private:
    void on_data(ByteView data) override { circuit_.receive(data); }
    void on_drained() override { circuit_.device_.wake(); }
    void on_closed(std::string_view /*reason*/) override { circuit_.end(); }

    void on_command(uint8_t command) override {
        if (command == TELNET_BREAK || command == TELNET_IP) {
            const std::scoped_lock lock(circuit_.device_);
            circuit_.handlers_.broke();
            circuit_.device_.wake();
        }
    }

    Circuit& circuit_;
};

Circuit::Circuit(Device& device, const Options& options, Handlers handlers)
    : device_(device), options_(options), handlers_(std::move(handlers)),
      dialer_([this] { place_call(); }) {
    if (options.answers()) {
        group_ = HuntGroup::at(options.local);
        group_->lines.push_back(this);
        log("HHCCA005I", "{:04X}:Listening on port {} for incoming TCP connections",
            device.number(), options.local.port);
    }
}

Circuit::~Circuit() {
    if (group_) {
        std::erase(group_->lines, this);
    }
}

net::Connection* Circuit::connection() {
    if (telnet_) {
        return &telnet_->connection();
    }
    return plain_ ? &*plain_ : nullptr;
}

bool Circuit::is_congested() { return connected_ && connection()->backlog() > 0; }

void Circuit::send(ByteView bytes) {
    if (connected_) {
        yields_ = false;
        telnet_ ? telnet_->send(bytes) : connection()->send(bytes);
    }
}

void Circuit::set_reading(bool reading) {
    if (connected_) {
        connection()->set_reading(reading);
    }
}

void Circuit::call(net::Ipv4 address, uint16_t port) {
    address_ = address;
    port_ = port;
    calling_ = true;
    dialer_.arm({});
}

void Circuit::hang_up() {
    stop_waiting();
    if (std::exchange(connected_, false)) {
        connection()->finish("");
    }
}

void Circuit::place_call() {
    const std::scoped_lock lock(device_);
    if (!calling_) {
        return;
    }
    call_.emplace(address_, port_, 0, [this](Descriptor socket, std::string_view cause) {
        const std::scoped_lock answered(device_);
        if (std::exchange(calling_, false)) {
            if (socket) {
                begin(std::move(socket), net::to_text(address_), true);
            } else {
                log("HHCCA007W", "{:04X}:Outgoing call failed during {} command: {}",
                    device_.number(), options_.dial == Dial::no ? "ENABLE" : "DIAL", cause);
                device_.wake();
            }
        }
        call_.reset();
    });
}

bool Circuit::offer(Descriptor& socket, const std::string& peer) {
    const std::scoped_lock lock(device_);
    const bool leased = options_.dial == Dial::no;

    // When the two ends of a leased line call at once, the one with the higher port prevails.
    const bool prevails = calling_ && options_.local.port > options_.remote_port;
    if (connected_ ? !yields_ : (!leased && !awaiting_) || (leased && prevails)) {
        return false;
    }
    log("HHCCA008I", "{:04X}:cthread - Incoming Call", device_.number());
    begin(std::move(socket), peer, false);
    return true;
}

void Circuit::begin(Descriptor socket, const std::string& peer, bool outgoing) {
    if (options_.keep_alive) {
        net::keep_alive(socket, *options_.keep_alive);
    }
    if (options_.start_stop) {
        telnet_ = std::make_unique<Telnet>(*this, std::move(socket));
    } else {
        plain_.emplace(std::move(socket), net::Connection::Handlers{
                                              .received = [this](ByteView data) { receive(data); },
                                              .closed = [this](std::string_view) { end(); },
                                              .drained = [this] { device_.wake(); }});
    }
    stop_waiting();
    peer_ = peer;
    connected_ = true;
    yields_ = outgoing && options_.dial == Dial::no && options_.local.port < options_.remote_port;
    handlers_.connected();
    device_.wake();
}

void Circuit::receive(ByteView bytes) {
    const std::scoped_lock lock(device_);
    if (connected_) {
        yields_ = false;
        handlers_.received(bytes);
        device_.wake();
    }
}

void Circuit::end() {
    const std::scoped_lock lock(device_);
    log("HHC60030I", "{} is disconnected from {}", device_.name(), peer_);
    connected_ = false;
    device_.wake();
    plain_.reset();
    telnet_.reset();
}

} // namespace alcides::lines
