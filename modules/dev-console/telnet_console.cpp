#include "telnet_console.hpp"

#include <mutex>
#include <utility>

namespace alcides::terminal {

TelnetConsole::TelnetConsole(AlcDevice* handle, const Arguments& arguments)
    : PrinterKeyboard(handle, arguments),
      seat_(*this, handle, CONSOLE_TELETYPE, type_number(arguments)) {
    reinitialize(arguments);
}

// [noprompt] [GROUP [ADDRESS [MASK]]]
void TelnetConsole::reinitialize(const Arguments& arguments) {
    const bool quiet = same_word(arguments[0], "noprompt");
    seat_.admit(parse_admission(arguments, quiet ? 1 : 0));
    set_prompting(!quiet);
}

std::string TelnetConsole::describe() const {
    return seat_.describe() + (prompting() ? "" : " noprompt");
}

void TelnetConsole::print(std::string_view text) {
    Bytes wire;
    for (const char letter : text) {
        if (letter == '\n') {
            wire.push_back('\r');
        }
        wire.push_back(static_cast<uint8_t>(letter));
    }
    seat_.send(wire);
}

void TelnetConsole::invite_input() {
    if (prompting()) {
        print(fmt::format("HHC01026A {} COMM: enter console input\n", name()));
    }
}

void TelnetConsole::on_connected(uint32_t /*cells*/) {
    const std::scoped_lock lock(*this);
    connected_ = true;
    signal(status::device_end);
}

void TelnetConsole::on_disconnected() {
    const std::scoped_lock lock(*this);
    connected_ = false;
    line_.clear();
    previous_key_ = 0;
    discard_input();
    wake();
}

void TelnetConsole::on_received(ByteView bytes) {
    const std::scoped_lock lock(*this);
    for (const uint8_t key : bytes) {
        press(static_cast<char>(key));
    }
}

void TelnetConsole::on_attention() {
    const std::scoped_lock lock(*this);
    line_.clear();
    press_request_key();
}

// Most clients edit the line themselves, but some send each key.
void TelnetConsole::press(char key) {
    constexpr char control_c = 0x03;
    constexpr char rub_out = 0x7F;
    const char previous = std::exchange(previous_key_, key);
    if (key == '\r' || (key == '\n' && previous != '\r')) {
        enter(std::exchange(line_, {}));
    } else if (key == control_c) {
        on_attention();
    } else if (key == '\b' || key == rub_out) {
        line_.resize(line_.empty() ? 0 : line_.size() - 1);
    } else if (key != '\n' && key != '\0' && line_.size() < most_line_characters) {
        line_ += key;
    }
}

} // namespace alcides::terminal
