// The operands of a 2703 line.
#pragma once

#include "net/call.hpp"
#include "net/connection.hpp"
#include "net/endpoint.hpp"

#include <alcides/commands.hpp>

namespace alcides::lines {

using Bytes = std::vector<uint8_t>;
using ByteView = std::span<const uint8_t>;

// None waits for ever.
using Timeout = std::optional<std::chrono::milliseconds>;

enum class Dial : uint8_t { no, in, out, in_and_out };
enum class Terminal : uint8_t { teletype, ibm_2741, apl };
enum class Code : uint8_t { ebcd, correspondence, none };

struct Options {
    Dial dial = Dial::out;
    net::Endpoint local{std::string{net::every_interface}, 0, {}};
    std::optional<net::Ipv4> remote;
    uint16_t remote_port = 0;
    std::optional<net::KeepAlive> keep_alive = net::KeepAlive{};

    Timeout read_timeout;
    Timeout poll_timeout;
    Timeout enable_timeout;

    bool start_stop = false; // or else binary synchronous

    // What Address Prepare listens for.
    std::optional<uint8_t> polling_address;
    std::optional<uint8_t> selection_address;

    Terminal terminal = Terminal::teletype;
    Code code = Code::ebcd;
    uint8_t end_of_line = '\r';
    Bytes prefix; // of each line read, in the guest's code
    Bytes suffix;
    Bytes output_skips; // in the guest's code
    Bytes input_skips;  // in ASCII
    bool binary = false;
    bool capitals = false;
    bool new_line_returns = false;
    bool drops_line_feeds = false;
    bool echoes_return = false;
    bool erases = false; // at a backspace
    bool control_c_breaks = false;

    // Logs and fails with the cause.
    Options(uint16_t device, const Arguments& arguments);

    [[nodiscard]] bool answers() const { return dial != Dial::out; }
    [[nodiscard]] bool dials() const { return dial == Dial::out || dial == Dial::in_and_out; }
};

} // namespace alcides::lines
