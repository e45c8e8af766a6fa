#include "printer_keyboard.hpp"

#include <alcides/machine.hpp>

#include <utility>

namespace alcides::terminal {
namespace {

enum class Operation : uint8_t {
    write = 0x01,
    no_operation = 0x03,
    write_and_return = 0x09,
    read_inquiry = 0x0A,
    audible_alarm = 0x0B,
};

constexpr size_t most_lines_ahead = 1024;

// Other control characters print as blanks, so that a guest cannot steer the operator's terminal.
char printed(uint8_t ebcdic) {
    constexpr uint8_t new_line = 0x15;
    constexpr uint8_t line_feed = 0x25;
    if (ebcdic == new_line || ebcdic == line_feed) {
        return '\n';
    }
    const char letter = to_host(ebcdic);
    const auto code = static_cast<uint8_t>(letter);
    return code < ' ' || (code >= 0x7F && code < 0xA0) ? ' ' : letter;
}

} // namespace

PrinterKeyboard::PrinterKeyboard(AlcDevice* handle, const Arguments& arguments)
    : TerminalDevice(handle, {type_number(arguments), 0, type_number(arguments), 0}) {}

// Each line that was typed ahead gets its own attention, once the one before has been read.
void PrinterKeyboard::end_program() {
    if (std::exchange(more_to_announce_, false)) {
        signal(status::attention);
    }
}

void PrinterKeyboard::reset() {
    TerminalDevice::reset();
    discard_input();
}

void PrinterKeyboard::transfer_state(Archive& archive) {
    TerminalDevice::transfer_state(archive);
    archive(lines_, more_to_announce_);
}

// An empty line that nobody asked for stands for the request key.
void PrinterKeyboard::enter(std::string_view line) {
    if ((reading() || !line.empty()) && lines_.size() < most_lines_ahead) {
        lines_.push_back(to_guest(line));
    }
    if (reading()) {
        wake();
    } else {
        press_request_key();
    }
}

void PrinterKeyboard::press_request_key() { signal(status::attention); }

void PrinterKeyboard::discard_input() {
    lines_.clear();
    more_to_announce_ = false;
}

Outcome PrinterKeyboard::perform(Ccw& ccw) {
    const Operation operation{ccw.command()};
    reading_ = reading();
    if (congested() && operation != Operation::no_operation) {
        return status::wait;
    }
    switch (operation) {
    case Operation::write: return write(ccw, false);
    case Operation::write_and_return: return write(ccw, true);
    case Operation::read_inquiry: return read(ccw);
    case Operation::audible_alarm: sound_alarm(); return done_at_once;
    case Operation::no_operation: return done_at_once;
    }
    return reject_command();
}

Outcome PrinterKeyboard::write(Ccw& ccw, bool return_carrier) {
    std::string text;
    for (const uint8_t ebcdic : receive_all(ccw)) {
        text += printed(ebcdic);
    }
    print(return_carrier ? text + '\n' : text);
    return status::done;
}

Outcome PrinterKeyboard::read(Ccw& ccw) {
    if (lines_.empty()) {
        if (!std::exchange(reading_, true)) {
            invite_input();
        }
        return status::wait;
    }
    ccw.send(lines_.front());
    lines_.pop_front();
    more_to_announce_ = !lines_.empty();
    return status::done;
}

} // namespace alcides::terminal
