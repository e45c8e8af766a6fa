// A device with a socket. A UDP datagram to its port on the loopback address causes an attention
// interruption, and a read takes it. A write answers the latest sender.
//
//     0300 datagram 4000
#include <alcides/device.hpp>
#include <alcides/events.hpp>
#include <alcides/module.hpp>

#include <mutex>
#include <netinet/in.h>
#include <unistd.h>
#include <utility>

namespace {

using namespace alcides;

enum Code : uint8_t { write_code = 0x01, read_code = 0x02, sense_code = 0x04 };
constexpr uint8_t command_reject = 0x80;
constexpr size_t longest_datagram = 2048;

class Socket {
public:
    explicit Socket(uint16_t port)
        : descriptor_(socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)) {
        const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
        if (bind(descriptor_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
            const int error = errno;
            close(descriptor_);
            fail("cannot use port {}: {}", port, std::strerror(error));
        }
    }
    Socket(const Socket&) = delete;
    Socket& operator=(const Socket&) = delete;
    ~Socket() { close(descriptor_); }

    [[nodiscard]] int descriptor() const { return descriptor_; }

    // Empty if none has come.
    std::vector<uint8_t> receive() {
        std::vector<uint8_t> bytes(longest_datagram);
        socklen_t size = sizeof sender_;
        const ssize_t length = recvfrom(descriptor_, bytes.data(), bytes.size(), 0,
                                        reinterpret_cast<sockaddr*>(&sender_), &size);
        bytes.resize(length > 0 ? static_cast<size_t>(length) : 0);
        return bytes;
    }

    void answer(std::span<const uint8_t> bytes) {
        sendto(descriptor_, bytes.data(), bytes.size(), 0, reinterpret_cast<sockaddr*>(&sender_),
               sizeof sender_);
    }

private:
    int descriptor_;
    sockaddr_in sender_{};
};

class DatagramDevice : public Device {
public:
    DatagramDevice(AlcDevice* handle, const Arguments& arguments)
        : Device(handle),
          port_(static_cast<uint16_t>(decimal("the port", arguments[0], 1, UINT16_MAX))) {}

    Outcome execute(Ccw& ccw) override {
        const uint8_t sense[] = {std::exchange(sense_, 0)};
        switch (ccw.command()) {
        case read_code: return read(ccw);
        case write_code: return write(ccw);
        case sense_code: ccw.send(sense); return status::done;
        default: sense_ = command_reject; return status::done | status::unit_check;
        }
    }

    [[nodiscard]] std::string describe() const override { return fmt::format("port {}", port_); }
    void transfer_state(Archive& archive) override { archive(received_, sense_); }

private:
    // On the event loop. Later datagrams stay in the socket until the guest has read this one.
    void take_datagram() {
        const std::scoped_lock lock{*this};
        if (received_.empty()) {
            received_ = socket_.receive();
        }
        if (!received_.empty()) {
            watch_.set_interest(0);
            signal(status::attention);
        }
    }

    Outcome read(Ccw& ccw) {
        if (received_.empty()) {
            return status::done | status::unit_exception;
        }
        ccw.send(std::exchange(received_, {}));
        watch_.set_interest(ALC_READABLE);
        return status::done;
    }

    Outcome write(Ccw& ccw) {
        uint8_t bytes[longest_datagram];
        socket_.answer({bytes, ccw.receive_up_to(bytes)});
        return status::done;
    }

    uint16_t port_;
    std::vector<uint8_t> received_;
    uint8_t sense_ = 0;
    Socket socket_{port_};
    Watch watch_{socket_.descriptor(), ALC_READABLE, [this](uint32_t) { take_datagram(); }};
};

} // namespace

ALCIDES_MODULE(
        .name = "hdtdatagram", .summary = "A device that speaks UDP",
        .device = [] { add_device_type<DatagramDevice>("datagram", "MISC"); });
